import { inject, injectable } from "tsyringe";
import { storedBody } from "../../http/body.ts";
import { Outcome } from "../../model/outcome.ts";
import type { TestCase } from "../../model/test-case.ts";
import { whyUntestable } from "../../proof/body-wire.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import { LEGACY_PACKAGE } from "../../rules/rule-ids.ts";
import type { Constraint } from "../../schema/constraints.ts";
import { buildValue, type ChangedValue } from "../../search/changed-value.ts";
import { SchemaSearch } from "../../search/schema-search.ts";
import type { FoundValue } from "../../search/search.ts";
import { buildBodyTarget } from "../../search/test-target.ts";
import type { MediaType, RequestBody } from "../../spec/document.ts";
import { concreteType, rankMediaTypes } from "../../spec/media-types.ts";
import type { Schema } from "../../spec/schema.ts";
import { asInvalidCase } from "../changes.ts";
import { deferBody } from "../deferred-body.ts";
import type { TestCaseProvider } from "../test-case-provider.ts";

/**
 * Applies the schema rules to a body. A later media type gets cases only for what no earlier one
 * covered.
 */
@injectable()
export class RequestBodySchemaValidationTestProvider implements TestCaseProvider<RequestBody> {
  readonly id = `${LEGACY_PACKAGE}.providers.body.RequestBodySchemaValidationTestProvider`;

  constructor(@inject(SchemaSearch) private readonly search: SchemaSearch) {}

  provideTestCases(body: RequestBody, context: TestGenerationContext): Outcome<TestCase[]> {
    const ranked = rankMediaTypes(body.content);
    const testable = ranked.filter((media) => whyUntestable(media) === undefined);
    const cases = this.buildInvalidCases(body, testable, context);
    for (const media of ranked) {
      const reason = testable.includes(media) ? undefined : whyUntestable(media);
      if (reason !== undefined) {
        context.ledger.explain(body, reason, media.schema);
      }
    }

    const [preferred] = testable;
    if (!context.settings.includeBoundaryCases || preferred === undefined) {
      return Outcome.of(cases);
    }
    return Outcome.of([...cases, ...this.buildBoundaryCases(body, preferred, context)]);
  }

  private buildInvalidCases(
    body: RequestBody,
    mediaTypes: readonly MediaType[],
    context: TestGenerationContext,
  ): TestCase[] {
    const cases: TestCase[] = [];
    const covered = new Set<Constraint>();
    // JSON can carry every wrong value, so no other media type can add a case for the same schema.
    const exhausted = new Set<Schema>();
    for (const media of mediaTypes) {
      if (exhausted.has(media.schema)) {
        continue;
      }
      const target = buildBodyTarget(media, context);
      if (!target.proof.wire.isText) {
        exhausted.add(media.schema);
      }

      const { found, gaps } = this.search.findValues(target, context, "invalid");
      const isPreferred = media === mediaTypes[0];
      const wanted = isPreferred ? found : found.filter((one) => breaksUncovered(one, covered));
      for (const { description, rule, value, evidence } of wanted) {
        const testCase = asInvalidCase(
          context.validCase,
          `Incorrect Request Body: ${description}`,
          rule,
        );
        const qualifier = isPreferred ? evidence.qualifier : media.name;
        cases.push(
          context.ledger.record(setBody(testCase, media, value), {
            ...evidence,
            element: body,
            qualifier,
          }),
        );
      }
      if (mediaTypes.length > 1) {
        markCovered(wanted, covered);
      }
      context.ledger.explain(body, gaps, media.schema);
    }
    return cases;
  }

  private buildBoundaryCases(
    body: RequestBody,
    media: MediaType,
    context: TestGenerationContext,
  ): TestCase[] {
    const { found } = this.search.findValues(buildBodyTarget(media, context), context, "boundary");
    return found.map(({ description, rule, value, evidence }) => {
      const testCase = { ...context.validCase, name: `Valid Request Body: ${description}`, rule };
      return context.ledger.record(setBody(testCase, media, value), { ...evidence, element: body });
    });
  }
}

function markCovered(found: readonly FoundValue[], covered: Set<Constraint>): void {
  for (const { evidence } of found) {
    for (const constraint of evidence.constraints) {
      covered.add(constraint);
    }
  }
}

function breaksUncovered({ evidence }: FoundValue, covered: ReadonlySet<Constraint>): boolean {
  return evidence.constraints.some((constraint) => !covered.has(constraint));
}

/** Changes the case in place, which is safe because it has only just been made. */
function setBody(testCase: TestCase, media: MediaType, value: ChangedValue): TestCase {
  testCase.requestBodyMediaType = concreteType(media.name);
  if (value.isCostly) {
    return deferBody(testCase, () => storedBody(buildValue(value), media));
  }
  testCase.body = storedBody(buildValue(value), media);
  return testCase;
}
