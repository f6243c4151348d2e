import { inject, injectable } from "tsyringe";
import { Outcome } from "../../model/outcome.ts";
import type { TestCase } from "../../model/test-case.ts";
import { whyUntestable } from "../../proof/body-wire.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import { LEGACY_PACKAGE } from "../../rules/rule-ids.ts";
import { RuleSet } from "../../rules/rule-set.ts";
import type { Constraint } from "../../schema/constraints.ts";
import { Search } from "../../search/search.ts";
import { buildBodyTarget } from "../../search/test-target.ts";
import type { MediaType, RequestBody } from "../../spec/document.ts";
import { rankMediaTypes } from "../../spec/media-types.ts";
import type { Schema } from "../../spec/schema.ts";
import { rejected, withBody } from "../changes.ts";
import type { TestCaseProvider } from "../test-case-provider.ts";

/** Applies the schema rules to a body. A later media type gets cases only for what no earlier one covered. */
@injectable()
export class RequestBodySchemaValidationTestProvider implements TestCaseProvider<RequestBody> {
  readonly id = `${LEGACY_PACKAGE}.providers.body.RequestBodySchemaValidationTestProvider`;

  constructor(@inject(RuleSet) private readonly rules: RuleSet) {}

  provideTestCases(body: RequestBody, context: TestGenerationContext): Outcome<TestCase[]> {
    const { validCase, ledger, settings } = context;
    const cases: TestCase[] = [];
    const covered = new Set<Constraint>();
    const exhausted = new Set<Schema>();
    const ranked = rankMediaTypes(body.content);
    const open = ranked.filter((media) => whyUntestable(media) === undefined);
    for (const media of open) {
      if (exhausted.has(media.schema)) continue;
      const target = buildBodyTarget(media, context);
      if (!target.proof.wire.isText) exhausted.add(media.schema);
      const { findings, gaps } = new Search(target, this.rules.active, context);
      const isFirst = media === open[0];
      const fresh = findings.filter(({ evidence }) => isFirst || evidence.constraints.some((one) => !covered.has(one)));
      for (const { description, rule, value, evidence } of fresh) {
        const testCase = rejected(withBody(validCase, media, value), `Incorrect Request Body: ${description}`, rule);
        cases.push(
          ledger.record(testCase, { ...evidence, element: body, qualifier: isFirst ? evidence.qualifier : media.name }),
        );
        for (const constraint of evidence.constraints) covered.add(constraint);
      }
      ledger.explain(body, gaps, media.schema);
    }
    for (const media of ranked)
      if (!open.includes(media)) ledger.explain(body, whyUntestable(media) ?? "", media.schema);
    return Outcome.of(
      settings.includeBoundaryCases && open[0] ? [...cases, ...this.boundaryCases(body, open[0], context)] : cases,
    );
  }

  private boundaryCases(element: RequestBody, media: MediaType, context: TestGenerationContext): TestCase[] {
    const { findings } = new Search(buildBodyTarget(media, context), this.rules.active, context, "boundary");
    return findings.map(({ description, rule, value, evidence }) => {
      const testCase = {
        ...withBody(context.validCase, media, value),
        name: `Valid Request Body: ${description}`,
        rule,
      };
      return context.ledger.record(testCase, { ...evidence, element });
    });
  }
}
