/**
 * The places, such as `config.run.seed`, where what a schema gives differs from the declared type.
 * Assignability alone would miss an optional key that only one of them has.
 */
export type Disagreements<Parsed, Declared, Place extends string> = [
  NonNullable<Parsed>,
  NonNullable<Declared>,
] extends [readonly unknown[], unknown]
  ? UnlessSame<Parsed, Declared, Place>
  : [NonNullable<Parsed>, NonNullable<Declared>] extends [object, object]
    ? unknown extends Parsed | Declared
      ? UnlessSame<Parsed, Declared, Place>
      :
          | UnlessSame<Extract<Parsed, undefined>, Extract<Declared, undefined>, Place>
          | InKeys<NonNullable<Parsed>, NonNullable<Declared>, Place>
    : UnlessSame<Parsed, Declared, Place>;

type UnlessSame<A, B, Place> = [A, B] extends [B, A] ? never : Place;

type InKeys<A, B, Place extends string, Key = keyof A | keyof B> = Key extends string
  ? Key extends keyof A & keyof B
    ? Disagreements<A[Key], B[Key], `${Place}.${Key}`>
    : `${Place}.${Key}`
  : never;

/** The compiler refuses any place that is given here, and names it. */
export type None<Places extends never> = Places;
