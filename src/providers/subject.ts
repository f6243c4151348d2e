import type { TestGenerationSettings } from "../config/generation-settings.ts";
import { getOrPut, memoize } from "../data/collections.ts";
import { pointerSteps } from "../data/pointer.ts";
import { own } from "../data/values.ts";
import type { SchemaExampleValueGenerator } from "../example-value/generator.ts";
import { credentialSlots } from "../http/credentials.ts";
import { isClientHeader, isHeaderName } from "../http/headers.ts";
import { routeName } from "../model/test-case.ts";
import { bodyWire } from "../proof/body-wire.ts";
import { ParameterWire } from "../proof/parameter-wire.ts";
import { type PathSetting, PathWire } from "../proof/path-wire.ts";
import { Proof } from "../proof/proof.ts";
import type { Wire } from "../proof/wire.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import { pinned } from "../schema/merge.ts";
import type { MediaType, Operation, Parameter } from "../spec/document.ts";
import { slotOf } from "../spec/read-parameters.ts";
import type { Pins, Schema } from "../spec/schema.ts";

/** What is known of an operation before it has a baseline. */
export type Setting = Omit<TestGenerationContext, "validCase">;

/** A parameter or one media type of a body, ready for values to be made for it and judged. */
export interface Subject {
  /** With the user's `validValues` in it. */
  readonly schema: Schema;
  readonly proof: Proof;
  readonly values: SchemaExampleValueGenerator;
}

/** The `validValues` for one operation. Its own beat those for all. */
export function givenValues({ validValues }: TestGenerationSettings, operation: Operation): Record<string, unknown> {
  if (Object.keys(validValues).length === 0) return validValues;
  const byRoute = own(validValues, routeName(operation));
  return { ...own(validValues, "*"), ...byRoute, ...own(validValues, operation.name) };
}

export function givenValue(parameter: Parameter, { settings, operation }: Setting): unknown {
  const given = Object.entries(givenValues(settings, operation));
  return given.findLast(([name]) => slotOf({ in: parameter.in, name }) === slotOf(parameter))?.[1];
}

/** Why a parameter gets no cases of its own, if that is so. */
export function exemptionOf(parameter: Parameter, operation: Operation): string | undefined {
  if (credentialSlots(operation).has(slotOf(parameter)))
    return "The parameter is a credential, which the auth cases test.";
  if (isClientHeader(parameter)) return "HTTP clients write this header themselves.";
  return parameter.in === "header" && !isHeaderName(parameter.name) ? "No header can have this name." : undefined;
}

export function parameterSubject(
  parameter: Parameter,
  setting: Setting,
  path: Pick<PathSetting, "others" | "allowsSlash">,
): Subject {
  const { document, operation, settings } = setting;
  const wire = new ParameterWire(parameter, operation, settings.valueLimits.maxParameterLength);
  const value = givenValue(parameter, setting);
  const schema = pinned(parameter.schema, value === undefined ? undefined : { value, below: new Map() });
  return subjectOf(
    schema,
    parameter.in === "path" ? new PathWire(wire, parameter, { document, operation, ...path }) : wire,
    setting,
  );
}

export function bodySubject(media: MediaType, setting: Setting): Subject {
  const pins = bodyPins(setting.operation, setting.settings);
  return subjectOf(
    pinned(media.schema, pins),
    bodyWire(media, setting.operation.requestBody?.required ?? false),
    setting,
  );
}

function subjectOf(schema: Schema, wire: Wire, { values, settings }: Setting): Subject {
  return {
    schema,
    proof: new Proof(schema, wire, settings.valueLimits.maxValueSize),
    values: values.for(wire.isText ? "text" : "request"),
  };
}

const pinsByOperation = memoize((_: Operation) => new WeakMap<TestGenerationSettings, Pins>());

function bodyPins(operation: Operation, settings: TestGenerationSettings): Pins | undefined {
  const root = getOrPut(pinsByOperation(operation), settings, () => {
    const tree: Pins = { below: new Map() };
    for (const [pointer, value] of Object.entries(givenValues(settings, operation))) {
      if (!pointer.startsWith("/")) continue;
      pointerSteps(pointer).reduce(
        (pins, step) => getOrPut(pins.below, step, (): Pins => ({ below: new Map() })),
        tree,
      ).value = value;
    }
    return tree;
  });
  return root.below.size === 0 ? undefined : root;
}
