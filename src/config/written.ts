type Text = string | number | bigint | boolean;

/**
 * Settings as a user may write them: every key is optional, a number or a switch may be given as
 * text, and one item may stand for a list.
 */
export type Written<T> = T extends boolean
  ? boolean | string
  : T extends number
    ? number | string
    : T extends string
      ? WrittenText<T>
      : T extends string[]
        ? Text | Text[]
        : T extends object
          ? WrittenMap<T>
          : T;

/** A choice may be written in any letter case. */
type WrittenText<T> = string extends T ? Text : string;

type WrittenMap<T> = string extends keyof T
  ? Record<string, Written<T[keyof T]>>
  : { [K in keyof T]?: Written<T[K]> };
