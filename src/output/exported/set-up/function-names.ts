import { getOrPut } from "../../../data/collections.ts";
import type { ResourceCatalog } from "../../../resources/catalog.ts";
import type { Resource } from "../../../resources/model.ts";
import type { Operation } from "../../../spec/document.ts";
import { camelCase, NameScope, splitIntoWords, startingWithLetter } from "../names.ts";

const LONGEST_NOUN = 60;

/**
 * A variable of such a name would be a keyword in one of the languages, or hide a name that the
 * tests use.
 */
const RESERVED = new Set(
  `abstract after afterEach api arguments as assert async await boolean break byte case catch char class console const
  continue cookieCredential creation credential debugger default delete describe do double else enum eval expectNew export
  extends false final finally float for found fresh fun function goto if implements import in instanceof int interface is
  item let long made native new null object once package pm private protected public queryCredential requires response
  return send short skipped static strictfp super switch synchronized test this throw throws transient true try typealias
  typeof undefined val var void volatile when while with yield assertFields assertStatus bornWithParent compareWith
  http kind knownFinding play sameItem skipIfMissing skippable validRequest withSetUp`.split(/\s+/),
);

/** Names the functions of the exported set-up, and the variables that hold their results. */
export class FunctionNames {
  private readonly functions = new NameScope();
  private readonly owners = new Map<string, Operation>();
  private readonly variables = new NameScope();

  constructor(private readonly catalog: ResourceCatalog) {}

  /**
   * Where several resources have one noun, the parent tells them apart, as in `repo label` and
   * `org label`.
   */
  describe({ noun, parent }: Resource): readonly string[] {
    const isAmbiguous = parent !== undefined && this.catalog.findByNoun(noun).length > 1;
    return startingWithLetter(
      splitIntoWords(isAmbiguous ? `${parent.noun} ${noun}` : noun, LONGEST_NOUN),
      "resource",
    );
  }

  /**
   * Where several operations give one kind of thing, the later functions say which one they call.
   */
  claimFunction(prefix: string, words: readonly string[], operation: Operation): readonly string[] {
    const name = [...prefix.split(" "), ...words];
    const owner = getOrPut(this.owners, name.join(" "), () => operation);
    if (owner === operation) {
      return this.functions.claim(name);
    }
    return this.functions.claim([...name, "from", ...splitIntoWords(operation.name, LONGEST_NOUN)]);
  }

  claimVariable(words: readonly string[]): readonly string[] {
    const isReserved =
      RESERVED.has(camelCase(words)) || /^(own|found|expect|prepare)$/.test(words[0] ?? "");
    return this.variables.claim(isReserved ? ["the", ...words] : words);
  }
}
