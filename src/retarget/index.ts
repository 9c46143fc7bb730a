export type { RuleInput } from './plan/choose-rule.ts';
export { planCollect } from './plan/plan-collect.ts';
export { planMove, type MoveInput } from './plan/plan-move.ts';
export { planRetarget } from './plan/plan-retarget.ts';
export type { Scope } from './plan/scope.ts';
export { applyRetarget, recoverRetargets, undoRetarget } from './run/index.ts';
export type { Actor, RetargetServices } from './types.ts';
export { findRetarget, lastRetargetOf } from './run/lookup.ts';
