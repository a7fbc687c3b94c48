family: widths
extensions:
  - functor: widenHigh
    unsupported:
      - { target: scalar, reason: One lane has no high half. `loadWiden` works at every width. }

  - functor: narrow
    unsupported: &twoIntoOne
      - { target: scalar, reason: Two vectors do not fit in one lane. `storeNarrow` works at every width. }

  - functor: narrowTo
    unsupported: *twoIntoOne

  - functor: narrowToFloat
    unsupported: *twoIntoOne

  - functor: narrowWrapping
    unsupported: *twoIntoOne
