/** What the scorer answers. Names are those of docs/api.md. */

export type Decision = "allow" | "monitor" | "challenge" | "block";

export interface Reason {
  code: string;
  family: string;
  message: string;
}

export interface TokenReport {
  valid: boolean;
  error: string | null;
  message: string | null;
  action: string | null;
  origin: string | null;
  time: string | null;
}

export interface Verdict {
  /** Null if the scorer did not answer, as is `risk`. */
  id: string | null;
  risk: number | null;
  decision: Decision;
  /** The decision is `challenge` or `block`. */
  stopped: boolean;
  /** The scorer did not answer, so nothing was checked; or it answered without its Redis. */
  degraded: boolean;
  /** The site was added with `--always`. */
  test: boolean;
  reasons: Reason[];
  families: Partial<Record<string, { evidence: number }>>;
  token: TokenReport;
  /** The routes that the site's policy chose. */
  tags: string[];
  /** The built-in step-up, where the policy offers it. */
  work: { accepted: boolean; error: string | null; puzzle: string | null; cost: number } | null;
  /** What would have been answered, were the policy not in shadow mode. */
  shadow: { decision: Decision; tags: string[] } | null;
  policy: Record<string, unknown> | null;
  model: string | null;
  facts: Record<string, unknown> | null;
  /** How unlike the account's baseline the visit is. Null with no `account`, or no baselines. */
  takeover: Record<string, unknown> | null;
  /** The campaign that the visit belongs to, if one had been recognised. */
  campaign?: { id: string; ties: string[]; size: number } | null;
  /** The path of a transaction's signed evidence on the scorer. */
  evidence?: string | null;
}

export interface Outcome {
  step_up?: "passed" | "failed" | "abandoned";
  label?: "fraud" | "false_positive" | "legitimate";
}

export interface Lookup {
  ip?: Record<string, unknown> | null;
  email?: Record<string, unknown> | null;
}
