import type { Operation } from "../../spec/document.ts";
import { findDeclaredMedia } from "../../spec/media-types.ts";
import type { Template } from "./renderer.ts";
import type { ClassView, MethodView } from "./views.ts";

/**
 * Many templates for the Kotlin tool send each body as `application/json`. They would turn a case
 * whose only fault is its media type into a valid request, which a correct server accepts. Such a
 * template writes the case's body, and not its media type.
 */
export function losesMediaType(
  template: Template,
  view: ClassView,
  method: MethodView,
  operation: Operation,
): boolean {
  const mediaType = method.requestBodyMediaType;
  if (
    !mediaType ||
    findDeclaredMedia(operation.requestBody?.content ?? [], mediaType) !== undefined
  ) {
    return false;
  }

  const renderAlone = (only: object): string => template.render({ ...view, methods: [only] });
  const text = renderAlone(method);
  const withoutBody = {
    ...method,
    requestBody: null,
    request: { ...method.request, body: null },
    code: { ...method.code, body: null },
  };
  return !text.includes(mediaType) && text !== renderAlone(withoutBody);
}
