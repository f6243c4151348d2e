import type { BindingSetting } from "../../../config/resource-settings.ts";

/**
 * What the config has to say about one input, so that it gets the value that the server accepted.
 */
export type LearnedInput =
  | { readonly kind: "binding"; readonly key: string; readonly setting: BindingSetting }
  /** It belongs in `validValues`, where generation builds the cases on it. */
  | { readonly kind: "value"; readonly key: string; readonly value: unknown }
  /** The config cannot say it. */
  | { readonly kind: "unsaved" };

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function bind(key: string, setting: BindingSetting): LearnedInput {
  return { kind: "binding", key, setting };
}

/** An id that was drawn at random has to be drawn anew each time, in the same format. */
export function bindToFreshId(key: string, drawn: unknown): LearnedInput {
  const text = String(drawn);
  if (UUID.test(text)) {
    return bind(key, { fresh: "uuid" });
  }
  return bind(key, { fresh: /^\d+$/.test(text) ? "integer" : "text" });
}
