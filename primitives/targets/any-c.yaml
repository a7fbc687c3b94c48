target: any-c
summary: Plain C that serves any little-endian processor, for a target that holds an imask as an integer.
abstract: true
language: c
rank: -1
bits: 128
representation:
  imask: uint32_t

variables:
  element: { signed: "int{{bits}}_t", unsigned: "uint{{bits}}_t", f32: float, f64: double }
  # An imask with every lane selected.
  allLanes: "(UINT64_MAX >> (64 - {{lanes}}))"
  # `array + index` for a masked access, where it may lie outside the array.
  address: "({{element}} *)((uintptr_t)array + (uintptr_t)index * {{bytes}})"
