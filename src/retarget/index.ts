export type { RuleInput } from './plan/by-rule/choose-rule.ts';
export { planCollect } from './plan/collect/plan-collect.ts';
export { planMove, type MoveInput } from './plan/move/plan-move.ts';
export { planRetarget } from './plan/by-rule/plan-retarget.ts';
export type { Scope } from './plan/by-rule/scope.ts';
export { applyRetarget, recoverRetargets, undoRetarget } from './run/index.ts';
export type { Actor, RetargetServices } from './types.ts';
export { openDownload } from './run/download.ts';

export { planMerge } from './plan/clean-up/plan-merge.ts';
export { planQuarantine } from './plan/clean-up/plan-quarantine.ts';
