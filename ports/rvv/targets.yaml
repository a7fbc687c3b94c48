target: rvv
summary: What RISC-V's vector extension, version 1.0, is at every length. A definition for it serves both.
abstract: true
extends: any-c
architecture: riscv64
toolchain: { macro: __riscv, triple: riscv64-linux-gnu, node: riscv64, emulator: qemu-riscv64 }
constraints: { register: vr, mask: vr, float: f }
predicates: true
includes: [riscv_vector.h]
representation:
  register: { signed: "vint{{bits}}m1_t", unsigned: "vuint{{bits}}m1_t", floats: "vfloat{{bits}}m1_t" }
  mask: "vbool{{bits}}_t"

# An intrinsic's last argument is the number of lanes to work on.
variables:
  # Suffixes of intrinsics: for a register, for half of one, and for two.
  t: "{{type}}m1"
  half: "{{type}}mf2"
  twice: "{{type}}m2"
  # Letters in the names of instructions: for floats, and for unsigned integers.
  f: { ints: "", floats: f }
  u: { all: "", unsigned: u }
  # A cast changes the kind of lanes or their width, never both.
  toBits: { all: "__riscv_vreinterpret_u{{bits}}m1(@body)", unsigned: "@body" }
  fromBits: { all: "__riscv_vreinterpret_{{t}}(@body)", unsigned: "@body" }
  toBytes: { all: "__riscv_vreinterpret_u8m1({{#toBits}}@body{{/toBits}})", ints8: "{{#toBits}}@body{{/toBits}}" }
  fromBytes:
    all: "{{#fromBits}}__riscv_vreinterpret_u{{bits}}m1(@body){{/fromBits}}"
    ints8: "{{#fromBits}}@body{{/fromBits}}"
  splat:
    ints: "__riscv_vmv_v_x_{{t}}(({{element}})(@body), {{lanes}})"
    floats: "__riscv_vfmv_v_f_{{t}}(({{element}})(@body), {{lanes}})"
  firstLane: { ints: __riscv_vmv_x(@body), floats: __riscv_vfmv_f(@body) }
  iota: "__riscv_vid_v_u{{bits}}m1({{lanes}})"
  lowHalf: "__riscv_vlmul_trunc_{{half}}(@body)"
  highHalf: "__riscv_vlmul_trunc_{{half}}(__riscv_vslidedown(@body, {{Wide.lanes}}, {{Wide.lanes}}))"
  widen: { ints: "__riscv_vwcvt{{u}}_x(@body, {{Wide.lanes}})", f32: "__riscv_vfwcvt_f(@body, {{Wide.lanes}})" }
  # `low` and `high` as one group of two registers.
  both: "__riscv_vcreate_v_{{t}}_{{twice}}(low, high)"
  # A mask has a bit for each lane, and anything after those.
  maskBits: "(uint32_t)(__riscv_vmv_x(__riscv_vreinterpret_v_b{{bits}}_u32m1(@body)) & {{allLanes}})"
  maskOfBits: "__riscv_vreinterpret_v_u32m1_b{{bits}}(__riscv_vmv_s_x_u32m1(@body, 1))"
  compare: { ints: __riscv_vms, floats: __riscv_vmf }
  isNumber: "__riscv_vmfeq(@body, @body, {{lanes}})"
  shiftRight: { signed: sra, unsigned: srl }
  # `indexes` in bytes, which may need more than 32 bits.
  offsets:
    all: "__riscv_vwmulu(indexes, 4, {{lanes}})"
    ints64: &offsets "__riscv_vsll(indexes, 3, {{lanes}})"
    f64: *offsets
  strideInBytes: "(ptrdiff_t)stride * {{bytes}}"
  # `a` rounded to an integer in the mode RNE, RDN or RUP. A large value is one already, and a zero keeps its sign.
  rounded: |-
    const {{mask}} isSmall = __riscv_vmflt(__riscv_vfabs(a, {{lanes}}), {{leastWithoutFraction}}, {{lanes}});
    const {{Signed.register}} whole = __riscv_vfcvt_x_f_v_{{Signed.t}}_rm(a, __RISCV_FRM_@body, {{lanes}});
    return __riscv_vfsgnj_mu(isSmall, a, __riscv_vfcvt_f(whole, {{lanes}}), a, {{lanes}});
  leastWithoutFraction: { f32: 8388608.0f, f64: "4503599627370496.0" }

helpers:
  hasThisLength: |
    #ifdef __linux__
    #include <sys/auxv.h>
    // Asks for as many bytes as a register holds. The drafts before 1.0 do not know these options, and give none.
    static bool hasThisLength(void) {
      if (!(getauxval(AT_HWCAP) >> ('V' - 'A') & 1)) return false;
      unsigned long count;
      __asm__ volatile(".option push\n.option arch, +v\nvsetvli %0, zero, e8, m1, ta, ma\n.option pop" : "=r"(count));
      return count == {{lanes}};
    }
    #else
    static bool hasThisLength(void) { return false; }
    #endif
---
# The emulator fills what an instruction may leave undefined with ones, so a body that relies on it fails its tests.
target: rvv128
summary: RISC-V's vector extension 1.0 with vectors of 128 bits, as in the XuanTie C908.
extends: rvv
rank: 34
bits: 128
features: [-march=rv64gcv_zvl128b, -mrvv-vector-bits=zvl]
probe: hasThisLength()
toolchain: { cpu: "rv64,v=true,vlen=128,vext_spec=v1.0,rvv_ta_all_1s=true,rvv_ma_all_1s=true" }
---
target: rvv256
summary: RISC-V's vector extension 1.0 with vectors of 256 bits, as in the SpacemiT X60.
extends: rvv
rank: 49
bits: 256
features: [-march=rv64gcv_zvl256b, -mrvv-vector-bits=zvl]
probe: hasThisLength()
toolchain: { cpu: "rv64,v=true,vlen=256,vext_spec=v1.0,rvv_ta_all_1s=true,rvv_ma_all_1s=true" }
