import type { Match } from '../../analysis/missing/matcher.ts';
import { ScenetraceError } from '../../errors.ts';
import type {
  RetargetContentRow,
  RetargetRow,
  RetargetStepRow,
  RetargetWarningRow,
} from '../../graph/model/retargets.ts';
import type { Resolution } from '../../paths/types.ts';
import { quantity } from '../../text/quantity.ts';
import { allows, howToAllow, type Override } from '../guards/overrides.ts';
import type { StoredReference } from './holder.ts';

const MAX_CHANGES = 200_000;

export interface PlannedChange {
  reference: StoredReference;
  to: string;
  before: Resolution;
  after: Resolution;
  /** Why it will not be made. */
  refusal: string | null;
  step?: PlannedStep;
  /** What a relink found, best first. */
  matches?: Match[];
  /** The user named this very change, so it may lead where another path does. */
  isAsked?: boolean;
}

export type NewContent = Pick<RetargetContentRow, 'stream' | 'oldDigest' | 'content'>;

export interface PlannedStep extends Pick<
  RetargetStepRow,
  'action' | 'path' | 'destination' | 'size' | 'fingerprint'
> {
  /** The graph's id of the file at `path`, where it has one. */
  fileId?: string;
  content: NewContent | null;
  /** For a link: what it holds, and the real path that it will lead to. */
  link?: { target: string; leadsTo: string | null };
  refusal: string | null;
  /** The refusal is a colleague's check-out. */
  isCheckedOut?: boolean;
}

/** A plan while it is worked out. */
export class Plan {
  readonly head: Pick<RetargetRow, 'kind' | 'description'> & Partial<RetargetRow>;
  readonly changes: PlannedChange[] = [];
  readonly steps: PlannedStep[] = [];
  readonly warnings: Pick<RetargetWarningRow, 'code' | 'message' | 'path'>[] = [];

  readonly #told = new Set<string>();
  readonly #stops = new Map<Override, string>();

  constructor(head: Plan['head']) {
    this.head = head;
  }

  add(changes: readonly PlannedChange[]): void {
    for (const change of changes) this.changes.push(change);
    checkSize(this.changes.length);
  }

  warn(code: string, path: string | null, message: string): void {
    const identity = `${code} ${path} ${message}`;
    if (!this.#told.has(identity)) this.warnings.push({ code, path, message });
    this.#told.add(identity);
  }

  /** A warning that also stops the plan, unless its kind is allowed. */
  risk(override: Override, code: string, path: string | null, message: string): void {
    this.warn(code, path, message);
    if (!allows(this.head, override) && !this.#stops.has(override))
      this.#stops.set(override, message);
  }

  /** Why none of it can be applied: the first reason of each kind. */
  get refusal(): string | null {
    const stops = this.#stops;
    if (this.head.refusal || stops.size === 0) return this.head.refusal ?? null;
    return `${[...stops.values()].join(' ')} ${howToAllow(...stops.keys())}`;
  }

  /** Refuses all of it. The first reason stays. */
  refuse(reason: string): void {
    this.head.refusal ??= reason;
  }
}

export function checkSize(changes: number): void {
  if (changes <= MAX_CHANGES) return;
  const message = `A plan may hold ${quantity(MAX_CHANGES, 'change')}. Narrow its scope.`;
  throw new ScenetraceError('PLAN_TOO_LARGE', message);
}
