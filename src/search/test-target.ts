import type { SchemaExampleValueGenerator } from "../example-value/generator.ts";
import { bodyWire } from "../proof/body-wire.ts";
import { createParameterWire } from "../proof/parameter-wire.ts";
import { type PathSetting, PathWire } from "../proof/path-wire.ts";
import { Proof } from "../proof/proof.ts";
import type { Wire } from "../proof/wire.ts";
import { describeBodyWire, describeParameterWire, type WireLayout } from "../proof/wire-layout.ts";
import { pinned } from "../schema/merge.ts";
import type { MediaType, Parameter } from "../spec/document.ts";
import type { Schema } from "../spec/schema.ts";
import { findBodyPins, givenValue } from "./given-values.ts";
import type { OperationContext } from "./operation-context.ts";

/** A parameter or one media type of a body, with all that is needed to make values for it and to judge them. */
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
  path: Pick<PathSetting, "others" | "allowsSlash">,
): TestTarget {
  const { document, operation, settings } = context;
  const value = givenValue(parameter, context);
  const pins = value === undefined ? undefined : { value, below: new Map() };
  let wire: Wire = createParameterWire(parameter, operation, settings.valueLimits.maxParameterLength);
  if (parameter.in === "path") wire = new PathWire(wire, parameter, { document, operation, ...path });
  return buildTarget(pinned(parameter.schema, pins), describeParameterWire(parameter, wire), context);
}

export function buildBodyTarget(media: MediaType, context: OperationContext): TestTarget {
  const isRequired = context.operation.requestBody?.required ?? false;
  const layout = describeBodyWire(media, bodyWire(media, isRequired));
  return buildTarget(pinned(media.schema, findBodyPins(context)), layout, context);
}

function buildTarget(schema: Schema, layout: WireLayout, { values, settings }: OperationContext): TestTarget {
  const { wire } = layout;
  return {
    schema,
    proof: new Proof(schema, wire, settings.valueLimits.maxValueSize),
    layout,
    values: values.for(wire.isText ? "text" : "request"),
  };
}
