const PLACEHOLDER = /\{([^{}]+)\}/g;

/** The parts of a key of `paths`. Some documents put a query or a fragment there to tell operations apart. */
export function splitPathKey(key: string): { route: string; query: string } {
  const [, route = "", query = ""] = /^([^?#]*)(?:\?([^#]*))?/.exec(key) ?? [];
  return { route: route.startsWith("/") ? route : `/${route}`, query };
}

/** Literal text at the even indexes, and the names between braces at the odd ones. */
export function templateParts(template: string): string[] {
  return template.split(PLACEHOLDER);
}

export function placeholderNames(template: string): string[] {
  return templateParts(template).filter((_, i) => i % 2 === 1);
}
