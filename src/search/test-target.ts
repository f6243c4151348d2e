import type { SchemaExampleValueGenerator } from "../example-value/generator.ts";
import { createBodyWire } from "../proof/body-wire.ts";
import { createParameterWire } from "../proof/parameter-wire.ts";
import { type PathContext, PathWire } from "../proof/path-wire.ts";
import { Proof } from "../proof/proof.ts";
import type { Wire } from "../proof/wire.ts";
import { describeBodyWire, describeParameterWire, type WireLayout } from "../proof/wire-layout.ts";
import { withOverrides } from "../schema/merge.ts";
import type { MediaType, Parameter } from "../spec/document.ts";
import type { Schema } from "../spec/schema.ts";
import { findBodyOverrides, givenValue } from "./given-values.ts";
import type { OperationContext } from "./operation-context.ts";

/**
 * A parameter or one media type of a body, with all that is needed to make values for it and to
 * judge them.
 */
export interface TestTarget {
  /** The user's `validValues` are a part of this schema. */
  readonly schema: Schema;
  readonly proof: Proof;
  readonly layout: WireLayout;
  readonly values: SchemaExampleValueGenerator;
}

export function buildParameterTarget(
  parameter: Parameter,
  context: OperationContext,
  path: Pick<PathContext, "others" | "allowsSlash">,
): TestTarget {
  const { document, operation, settings } = context;
  const value = givenValue(parameter, context);
  const overrides = value === undefined ? undefined : { value, below: new Map() };
  let wire: Wire = createParameterWire(
    parameter,
    operation,
    settings.valueLimits.maxParameterLength,
  );
  if (parameter.in === "path") {
    wire = new PathWire(wire, parameter, { document, operation, ...path });
  }
  return buildTarget(
    withOverrides(parameter.schema, overrides),
    describeParameterWire(parameter, wire),
    context,
  );
}

export function buildBodyTarget(media: MediaType, context: OperationContext): TestTarget {
  const isRequired = context.operation.requestBody?.required ?? false;
  const layout = describeBodyWire(media, createBodyWire(media, isRequired));
  return buildTarget(withOverrides(media.schema, findBodyOverrides(context)), layout, context);
}

function buildTarget(
  schema: Schema,
  layout: WireLayout,
  { values, settings }: OperationContext,
): TestTarget {
  const { wire } = layout;
  return {
    schema,
    proof: new Proof(schema, wire, settings.valueLimits.maxValueSize),
    layout,
    values: values.for(wire.isText ? "text" : "request"),
  };
}
