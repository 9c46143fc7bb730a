import { ScenetraceError } from '../../errors.ts';
import type { ReferenceRow } from '../../graph/model/references.ts';
import type {
  RetargetContentRow,
  RetargetRow,
  RetargetStepRow,
  RetargetWarningRow,
} from '../../graph/model/retargets.ts';
import type { Resolution } from '../../paths/types.ts';
import { quantity } from '../../text/quantity.ts';

const MAX_CHANGES = 200_000;

export interface PlannedChange {
  reference: ReferenceRow;
  to: string;
  before: Resolution;
  after: Resolution;
  /** Why it will not be made. */
  refusal: string | null;
  step?: PlannedStep;
}

export type NewContent = Pick<RetargetContentRow, 'stream' | 'oldDigest' | 'content'>;

export interface PlannedStep extends Pick<
  RetargetStepRow,
  'action' | 'path' | 'destination' | 'size' | 'fingerprint'
> {
  /** The graph's id of the file at `path`, where it has one. */
  fileId?: string;
  content: NewContent | null;
  refusal: string | null;
}

/** A plan while it is worked out. */
export class Plan {
  readonly head: Pick<RetargetRow, 'kind' | 'description'> & Partial<RetargetRow>;
  readonly changes: PlannedChange[] = [];
  readonly steps: PlannedStep[] = [];
  readonly warnings: Pick<RetargetWarningRow, 'code' | 'message' | 'path'>[] = [];

  constructor(head: Plan['head']) {
    this.head = head;
  }

  add(changes: readonly PlannedChange[]): void {
    for (const change of changes) this.changes.push(change);
    if (this.changes.length <= MAX_CHANGES) return;
    const message = `A plan may hold ${quantity(MAX_CHANGES, 'change')}. Narrow its scope.`;
    throw new ScenetraceError('PLAN_TOO_LARGE', message);
  }

  warn(code: string, path: string | null, message: string): void {
    this.warnings.push({ code, path, message });
  }

  /** Refuses all of it. The first reason stays. */
  refuse(reason: string): void {
    this.head.refusal ??= reason;
  }
}
