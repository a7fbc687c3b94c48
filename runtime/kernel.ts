import { checkArguments } from "./arguments.js";
import { CHOICE, type Choice, chooseVariant, declaredTargets, forcedTarget } from "./dispatch.js";
import type { RawFunction } from "./instantiate.js";
import {
  type KernelSpec,
  type NativeFunction,
  type NativeVariant,
  requireFormat,
  type Variant,
} from "./kernel-format.js";
import { WasmRunner } from "./wasm-runner.js";

/** A compiled kernel: the source's function, and what it runs on. */
export type CompiledKernel<F> = F & {
  /** The target that calls run on. */
  readonly target: string;
  /** The same kernel on the named target, whatever `LANESMITH_TARGET` says. Throws if that cannot run here. */
  on(target: string): CompiledKernel<F>;
};

/** What a compiled module's wrapper calls. The wrapper is generated, so that its common case has no loop in it. */
export class Kernel {
  /** The memory of the last call that copied nothing. `direct` works on arrays in it. */
  buffer: ArrayBuffer | undefined = undefined;
  direct: RawFunction | undefined = undefined;
  /** Set by the first call, if the target is in an addon. */
  native: NativeFunction | undefined = undefined;
  private chosen: Variant | undefined = undefined;
  /** For the calls that do not fit in WebAssembly's memory. */
  private overflow: Kernel | undefined = undefined;
  private run: ((args: readonly unknown[]) => unknown) | undefined;

  constructor(
    private readonly spec: KernelSpec,
    private readonly pinned: string | undefined,
  ) {}

  /** Chosen at first use, so that importing a module costs nothing. */
  get variant(): Variant {
    const { spec, pinned } = this;
    this.chosen ??= chooseVariant(spec, pinned ?? forcedTarget(), pinned === undefined ? "LANESMITH_TARGET" : "`on`");
    return this.chosen;
  }

  get choice(): Choice {
    const { spec, variant, pinned, overflow } = this;
    return { candidates: spec, variant, pinned, overflowedTo: overflow?.variant.target };
  }

  call(args: readonly unknown[]): unknown {
    this.run ??= this.prepare(this.variant);
    return this.run(args);
  }

  private prepare(variant: Variant): (args: readonly unknown[]) => unknown {
    if ("run" in variant) {
      // A compiled bigint has 64 bits on every target.
      return this.checking((...args) =>
        variant.run(...args.map((arg) => (typeof arg === "bigint" ? BigInt.asIntN(64, arg) : arg))),
      );
    }
    if ("addon" in variant) return this.prepareNative(variant);
    const runner = new WasmRunner(this.spec, variant, {
      onDirectCall: (buffer, run) => {
        this.buffer = buffer;
        this.direct = run;
      },
      onOverflow: (args) => this.callInPlace(args),
    });
    return (args) => runner.call(args);
  }

  /** JavaScript needs no copies. */
  private callInPlace(args: readonly unknown[]): unknown {
    const { spec, pinned } = this;
    const next = spec.variants.find((variant) => "run" in variant);
    if (!next || (pinned ?? forcedTarget()) !== undefined)
      throw new RangeError(`${spec.name}: the arrays do not fit in WebAssembly's memory. Call it on parts of them.`);
    this.overflow ??= new Kernel(spec, next.target);
    return this.overflow.call(args);
  }

  private prepareNative({ target, addon }: NativeVariant): (args: readonly unknown[]) => unknown {
    const { name } = this.spec;
    const native = addon.kernel(target, name);
    if (!native) throw new Error(`${name}: its addon is damaged. Build it again.`);
    this.native = native;
    return this.checking(native);
  }

  private checking(run: RawFunction): (args: readonly unknown[]) => unknown {
    return (args) => {
      checkArguments(this.spec, args);
      return run(...args);
    };
  }
}

export function defineKernel<F extends object>(
  spec: KernelSpec,
  wrap: (kernel: Kernel) => F,
  pinned?: string,
): CompiledKernel<F> {
  requireFormat(spec);
  declaredTargets.add(spec.targets);
  const kernel = new Kernel(spec, pinned);
  const on = (target: string): CompiledKernel<F> => defineKernel(spec, wrap, target);
  const compiled = Object.assign(wrap(kernel), { target: pinned === undefined ? "" : kernel.variant.target, on });
  return Object.defineProperties(compiled, {
    name: { value: spec.name },
    target: { get: () => kernel.variant.target },
    [CHOICE]: { value: () => kernel.choice },
  });
}
