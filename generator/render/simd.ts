import { NOT_METHODS } from "../../runtime/methods.js";
import { type Form, readAlgorithms } from "../compile/source/algorithms.js";
import { docCommentOf } from "../compile/source/syntax.js";
import { groupBy, sortBy } from "../model/collections.js";
import type { Parameter, Primitive } from "../model/definitions.js";
import { ELEMENT_TYPES, type ElementType, RELATIONS, typesOf } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { API_TYPE_IMPORTS, apiTypeOf, declareParameter, docOf, importsFor, unionOf } from "./api-types.js";
import { banner, renderTemplate, type TextFile } from "./files.js";

interface Member {
  readonly doc: string;
  readonly signature: string;
  /** The type of its first parameter, and its signature as a method of that. */
  readonly method?: { readonly receiver: string; readonly signature: string } | undefined;
}

const RECEIVERS = ["Vec", "Mask", "IMask"];

/** The `/simd` entry, and the interface of its namespaces. */
export function renderSimd(library: Library): readonly TextFile[] {
  const forms = Array.from(readAlgorithms(library.algorithms).forms.values()).flat();
  const members = [...primitiveMembers(library), ...forms.map(formMember)].map(takingClamped);
  const mentioned = `TypeFacts Relatives ElementType ${members.map(({ signature }) => signature).join(" ")}`;
  const imports = importsFor(`${mentioned} ${RECEIVERS}`, API_TYPE_IMPORTS, "./runtime");
  const receivers = RECEIVERS.map((name) => ({
    name,
    methods: members.flatMap(({ doc, method }) => (method?.receiver === `${name}<T>` ? { doc, ...method } : [])),
  }));
  return [
    { path: "src/simd.ts", content: renderTemplate("typescript/simd.ts", { banner: banner(), types: ELEMENT_TYPES }) },
    {
      path: "src/simd-types.ts",
      content: renderTemplate("typescript/simd-types.ts", {
        banner: banner(),
        imports,
        relations: RELATIONS,
        members,
        receivers,
      }),
    },
  ];
}

/** A primitive loads and stores whole bytes, so it can do that in a clamped array too. */
function takingClamped({ doc, signature, method }: Member): Member {
  const widened = (text: string): string => text.replaceAll(/\bArrayOf</g, "StorageOf<");
  return { doc, signature: widened(signature), method: method && { ...method, signature: widened(method.signature) } };
}

function primitiveMembers({ names }: Library): Member[] {
  const entries = Array.from(names.values()).flatMap((byName) =>
    Array.from(byName).flatMap(([name, overloads]) => overloads.map((instance) => ({ name, instance }))),
  );
  const overloads = groupBy(entries, ({ name, instance }) => `${name} ${instance.primitive.functor}`);
  return sortBy(overloads, ([key]) => key).flatMap(([, group]) => {
    const [{ name, instance }] = group;
    const { primitive } = instance;
    const types = typesOf(group.map((entry) => entry.instance.type));
    if (primitive.internal) return [];
    const [first, ...params] = primitive.params;
    const method =
      first && !NOT_METHODS.includes(name)
        ? {
            receiver: apiTypeOf(first, "T", "U"),
            signature: signatureOf(name, first.variadic ? primitive : { ...primitive, params }, types),
          }
        : undefined;
    return [{ doc: `/** ${docOf(primitive)} */`, signature: signatureOf(name, primitive, types), method }];
  });
}

/**
 * A `this` parameter keeps a member from the element types that lack it, in generic code too. Its `void` lets
 * a member be called on its own, after `const { sqrt } = f32`.
 */
function restriction(types: readonly ElementType[], others: readonly string[] = []): string[] {
  const own = types.length === ELEMENT_TYPES.length ? [] : [`{ readonly type: ${unionOf(types)} }`];
  const demands = [...own, ...others];
  return demands.length === 0 ? [] : [`this: ${demands.join(" & ")} | void`];
}

function signatureOf(name: string, { params, returns, second }: Primitive, types: readonly ElementType[]): string {
  const width = second?.width === "any" ? undefined : second?.width;
  const typeOf = (param: Parameter): string =>
    apiTypeOf(param, "T", "U") +
    (param.halves ? " | HalfArray" : "") +
    (width && param.role === "type" ? " & Fitting<Given, Fit>" : "");
  const declared = params.map((param) => declareParameter(param, typeOf(param), param.default !== undefined));
  const receiver = restriction(types, width ? [`Sized<{ ${width}: Fit }>`] : []);
  const inferred = width ? ", Given = ElementType, Fit = ElementType" : "";
  const generic = second ? `<U extends ${unionOf(second.types)}${inferred}>` : "";
  return `${name}${generic}(${[...receiver, ...declared].join(", ")}): ${returns ? apiTypeOf(returns, "T", "U") : "void"}`;
}

function formMember({ name, node, types }: Form): Member {
  const generics = node.typeParameters?.slice(1).map((parameter) => parameter.getText()) ?? [];
  const doc = docCommentOf(node)
    .replace(/\s*(\*\s*)?@(form \w+|types .*)/g, "")
    .replace(/\n\s*/g, "\n   ");
  const generic = generics.length > 0 ? `<${generics.join(", ")}>` : "";
  const signatureFrom = (start: number): string => {
    const params = [...restriction(types), ...node.parameters.slice(start).map((parameter) => parameter.getText())];
    return `${name}${generic}(${params.join(", ")}): ${node.type?.getText()}`;
  };
  const receiver = node.parameters[1]?.type?.getText() ?? "";
  return { doc, signature: signatureFrom(1), method: { receiver, signature: signatureFrom(2) } };
}
