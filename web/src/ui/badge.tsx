import type { ReactNode } from 'react';
import { words } from '../format.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'plain';

export function Badge(props: { tone?: Tone; title?: string; children: ReactNode }) {
  return (
    <span className={`badge ${props.tone ?? 'plain'}`} title={props.title}>
      {props.children}
    </span>
  );
}

const TONES: Record<Exclude<Tone, 'plain'>, string> = {
  good: 'OK FOUND LOADED COMPLETE DONE APPLIED ADDED USED',
  warn: 'FOUND_ELSEWHERE PARTIAL STALE SOURCE_UNREAD REFUSED PARTLY_APPLIED COMPUTED UNDETERMINED POSSIBLY_USED',
  bad: 'MISSING UNREADABLE NO_SUCH_OBJECT SOURCE_MISSING CYCLE NOT_A_SCENE FAILED REMOVED',
  info: 'PENDING PLANNED REPATHED INSTALLATION NOT_USED',
};
const LABELS: Record<string, string> = {
  OK: 'OK',
  INSTALLATION: 'Comes with 3ds Max',
  NESTED_OVERLAY: 'Not loaded here',
};

/** A value of any of the API's enums of states. */
export function Status({ of }: { of: string }) {
  const [tone] = Object.entries(TONES).find(([, codes]) => codes.split(' ').includes(of)) ?? [];
  return <Badge tone={tone as Tone | undefined}>{LABELS[of] ?? words(of)}</Badge>;
}
