import { inject, injectAll, injectable } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../config/config.ts";
import { checkOverrides } from "../config/test-data.ts";
import { didYouMean } from "../data/suggest.ts";
import type { Identified } from "../model/container.ts";
import { routeName } from "../model/test-case.ts";
import { PARAMETER_PROVIDER, REQUEST_BODY_PROVIDER } from "../providers/test-case-provider.ts";
import { shortId } from "../rules/rule-ids.ts";
import { RuleSet } from "../rules/rule-set.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { namesOperation } from "../spec/operation-names.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import { WarningLog } from "./warning-log.ts";

const listIdSpellings = (all: readonly Identified[]): string[] =>
  all.flatMap(({ id }) => [shortId(id), id]);

/** An operation that cannot be read gets its error when it is generated. */
function collectNames(
  operations: readonly Operation[],
  read: (operation: Operation) => string[],
): string[] {
  return operations.flatMap((operation) => {
    try {
      return read(operation);
    } catch {
      return [];
    }
  });
}

/** Warns of names in the settings that stand for nothing. */
@injectable()
export class SettingsCheck {
  constructor(
    @inject(OPTIONS) private readonly options: TestGeneratorExecutionOptions,
    @inject(RuleSet) private readonly rules: RuleSet,
    @injectAll(PARAMETER_PROVIDER, { isOptional: true })
    private readonly parameterProviders: Identified[],
    @injectAll(REQUEST_BODY_PROVIDER, { isOptional: true })
    private readonly bodyProviders: Identified[],
    @inject(WarningLog) private readonly log: WarningLog,
  ) {}

  check({ operations }: ApiDocument): void {
    const settings = this.options.testGenerationSettings;
    const { simple, composed, boundary, auth } = this.rules.all;
    const schemaIds = listIdSpellings([
      ...simple,
      ...composed,
      ...boundary,
      ...this.parameterProviders,
      ...this.bodyProviders,
    ]);
    const statuses = settings.expectedStatus;
    const names = operations.map(({ name }) => name);
    checkOverrides(settings.overrideBasicTestData, this.log.warn);
    this.warnOfUnknown(
      "ignoreSchemaValidationRules",
      "rule",
      settings.ignoreSchemaValidationRules,
      schemaIds,
    );
    this.warnOfUnknown(
      "ignoreAuthValidationRules",
      "rule",
      settings.ignoreAuthValidationRules,
      listIdSpellings(auth),
    );
    this.warnOfUnknown("expectedStatus.rules", "rule", Object.keys(statuses.rules ?? {}), [
      ...schemaIds,
      ...listIdSpellings(auth),
    ]);
    this.warnOfUnknown(
      "expectedStatus.operations",
      "operation",
      Object.keys(statuses.operations ?? {}),
      names,
    );
    for (const [scope, given] of Object.entries(settings.validValues)) {
      const within = operations.filter((one) => scope === "*" || namesOperation(scope, one));
      const wanted = Object.keys(given).filter((key) => !key.startsWith("/"));
      const known = collectNames(wanted.length === 0 ? [] : within, ({ parameters }) =>
        parameters.map(
          (parameter) =>
            wanted.find(
              (name) => parameterKey({ in: parameter.in, name }) === parameterKey(parameter),
            ) ?? parameter.name,
        ),
      );
      if (within.length > 0) {
        this.warnOfUnknown(`validValues.${scope}`, "parameter", wanted, known);
      } else {
        const scopes = ["*", ...names, ...operations.map(routeName)];
        this.warnOfUnknown("validValues", "operation", [scope], scopes);
      }
    }
    const given = Object.keys(settings.validSecurityValues);
    const schemes = collectNames(given.length === 0 ? [] : operations, ({ security }) =>
      security.flat().map(({ id }) => id),
    );
    this.warnOfUnknown("validSecurityValues", "or unused security scheme", given, schemes);
  }

  private warnOfUnknown(
    key: string,
    noun: string,
    given: readonly string[],
    known: readonly string[],
  ): void {
    for (const name of given) {
      if (!known.includes(name)) {
        this.log.warn(`${key}: unknown ${noun} "${name}".${didYouMean(name, known)}`);
      }
    }
  }
}
