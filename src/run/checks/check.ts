import { token } from "../../model/token.ts";
import type { Symptom } from "../../scenario/scenario.ts";
import type { FindingCategory } from "../findings/findings-report.ts";
import type { Bench } from "../probes/bench/bench.ts";
import type { Amendment } from "./amendment.ts";
import type { Exchange } from "./exchange.ts";
import type { ProbeContext } from "./probe-context.ts";

/** A wider cause, which takes the place of an observation's own once it shows in enough places. */
export interface Habit {
  readonly title: string;
  /** The fewest distinct causes that make it a habit. */
  readonly fewestCauses: number;
}

/** One thing that a check saw go wrong. All texts but `detail` must be the same in every run. */
export interface Observation {
  /** The title of the finding. */
  readonly title: string;
  /** A check's observations with the same cause are one finding. The default is the title. */
  readonly cause?: string;
  /** The kind of fault, where the check knows several. The file of accepted findings holds it. */
  readonly rule?: string;
  /** The part of the request or the answer, such as `query parameter limit`. */
  readonly part?: string;
  /** The place in the document. The default is the operation. */
  readonly pointer?: string;
  /** What this one exchange showed, in a sentence. */
  readonly detail?: string;
  /** @internal Where it differs from that of the check. */
  readonly category?: FindingCategory;
  /** @internal A smaller request that shows the same, and takes the exchange's place in the report. */
  readonly example?: Exchange;
  /** @internal The requests that have to come between the set-up and the exchange. */
  readonly after?: readonly Exchange[];
  /** @internal The requests that have to be accepted before those. */
  readonly setUp?: readonly Pick<Exchange, "sent">[];
  /** @internal How a replay knows it again, where the exchange's status does not tell. */
  readonly symptom?: Symptom | ((idOf: (step: Exchange) => string) => Symptom);

  /** @internal A valid request shows the same, so its rule is not to blame. */
  readonly isRuleInnocent?: boolean;
  /** @internal It fails the run, though no case has failed. */
  readonly isFatal?: boolean;
  /** @internal The widest first. */
  readonly habits?: readonly Habit[];
  /** @internal Another cause that accounts for this one, if the same operation shows both. */
  readonly explainedBy?: string;
  /** @internal What changes in it once the whole run is known. With `null`, it is taken back. */
  readonly settle?: () => Partial<Observation> | null;
  /** @internal What the document would have to say instead. */
  readonly amendments?: readonly Amendment[];
}

/** An observation about a request that the check sent itself. */
export interface ProbeObservation extends Observation {
  readonly exchange: Exchange;
}

/** Looks for one kind of bug, in the run's answers or with requests of its own. */
export interface Check {
  /** What `--fail-on`, `--skip-check` and the reports call it. */
  readonly id: string;
  /** Ranks its findings. The default is `document`. */
  readonly category?: FindingCategory;
  /** @internal What a run must have for the check to take part in it. */
  readonly needs?: readonly ("writes" | "other-user" | "credential")[];
  /** Gets the exchanges of the valid requests, the cases and the probes. */
  inspect?(exchange: Exchange): Iterable<Observation>;
  /** Is called once for each operation that the run has reached, after the cases. */
  probe?(context: ProbeContext): AsyncIterable<ProbeObservation>;
  /** @internal Is called once for each kind of resource that the run can make. */
  probeResource?(bench: Bench): AsyncIterable<ProbeObservation>;
  /**
   * @internal Is called at the end of a whole run, and throws if the check could not do its work.
   */
  finish?(): void;
  /**
   * @internal The cause and habits that an exchange speaks against, because the server got it
   * right.
   */
  findCounterexample?(exchange: Exchange): Counterexample | undefined;
}

/** @internal */
export interface Counterexample {
  readonly cause: string;
  readonly habits: readonly Habit[];
}

/** The checks of a run. */
export const CHECK = token<Check>("Check");
