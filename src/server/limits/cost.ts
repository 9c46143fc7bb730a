import { getOperationAST, GraphQLError, type ExecutionResult } from 'graphql';
import { handleStreamOrSingleExecutionResult, type Plugin } from 'graphql-yoga';
import { createContext, type Context, type Services } from '../../resolvers/core/context.ts';
import type { ServerContext } from '../plugins/server-context.ts';
import { Budget } from './budget.ts';
import type { Limits } from './limits.ts';
import { meterFields } from './metered-fields.ts';
import { meteredStore } from './metered-store.ts';

export interface Metered extends ServerContext {
  budget: Budget;
}

/**
 * Counts what an operation really resolves. A worst case worked out from `first` would refuse
 * ordinary queries: three nested pages could hold a billion items, and hold a few thousand.
 */
export function useCostLimit(services: Services, limits: Limits): Plugin<Context & Metered> {
  const metered = (budget: Budget, { caller, feed }: Context) => {
    const store = meteredStore(services.store, budget);
    // The feed stays the one that reads for all subscribers, at nobody's cost.
    return { ...createContext({ ...services, store }, caller), feed, budget };
  };
  return {
    onSchemaChange: ({ schema }) => meterFields(schema),
    onExecute({ args, extendContext, setResultAndStopExecution }) {
      const { attempt, request } = args.contextValue;
      const operation = getOperationAST(args.document, args.operationName)?.operation;
      if (operation === 'mutation' && passesOnChange(attempt)) return setResultAndStopExecution({});

      const isQuery = operation === 'query';
      const budget = new Budget(limits, attempt, isQuery ? request?.signal : undefined);
      // A mutation keeps the plain store, so that no limit can stop it half way.
      extendContext(isQuery ? metered(budget, args.contextValue) : { budget });
      const note = isQuery ? '' : ' Only the answer was dropped: changes that were made stand.';
      return {
        onExecuteDone: (payload) =>
          handleStreamOrSingleExecutionResult(payload, finisher(budget, note)),
      };
    },
    onSubscribe({ args, extendContext, setResultAndStopExecution }) {
      const { attempt } = args.contextValue;
      if (passesOnChange(attempt)) return setResultAndStopExecution({});
      const budget = new Budget(limits, attempt);
      extendContext(metered(budget, args.contextValue));
      return {
        onSubscribeResult: (payload) =>
          handleStreamOrSingleExecutionResult(payload, finisher(budget, '')),
      };
    },
  };
}

function passesOnChange(attempt: ServerContext['attempt']): boolean {
  if (attempt.lane === null || attempt.lane === 'changes') return false;
  attempt.passTo = 'changes';
  return true;
}

/** A partial answer could be taken for a whole one, so a refusal replaces all of it. */
function finisher(budget: Budget, note: string) {
  return (payload: { result: ExecutionResult; setResult(result: ExecutionResult): void }) => {
    budget.waves.dropWaiting();
    const refusal = budget.refusal ?? payload.result.errors?.find(({ path }) => path?.length === 0);
    if (!refusal) return;
    const error = new GraphQLError(refusal.message + note, { extensions: refusal.extensions });
    payload.setResult({ data: null, errors: [error] });
  };
}
