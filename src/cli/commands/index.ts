import type { Command } from 'commander';

const cleanUp = () => import('./clean-up/merge-and-quarantine.ts');
const checkOuts = () => import('./history/check-outs.ts');
const history = () => import('./history/history.ts');
const journal = () => import('./retarget/journal.ts');

/** By name, in the order of `--help`. A command loads only when it is needed. */
export const commands: Record<string, () => Promise<Command>> = {
  open: async () => (await import('./open/command.ts')).openCommand,
  serve: async () => (await import('./serve/command.ts')).serveCommand,
  index: async () => (await import('./indexing/index-folders.ts')).indexCommand,
  forget: async () => (await import('./indexing/forget.ts')).forgetCommand,
  check: async () => (await import('./check/check.ts')).checkCommand,
  uses: async () => (await import('./dependencies/uses.ts')).usesCommand,
  deps: async () => (await import('./dependencies/deps.ts')).depsCommand,
  missing: async () => (await import('./health/missing.ts')).missingCommand,
  unused: async () => (await import('./health/unused.ts')).unusedCommand,
  duplicates: async () => (await import('./clean-up/duplicates.ts')).duplicatesCommand,
  problems: async () => (await import('./health/problems.ts')).problemsCommand,
  inspect: async () => (await import('./inspect/inspect.ts')).inspectCommand,
  retarget: async () => (await import('./retarget/retarget.ts')).retargetCommand,
  move: async () => (await import('./retarget/move.ts')).moveCommand,
  collect: async () => (await import('./retarget/collect.ts')).collectCommand,
  apply: async () => (await journal()).applyCommand,
  undo: async () => (await journal()).undoCommand,
  journal: async () => (await journal()).journalCommand,
  recover: async () => (await journal()).recoverCommand,
  merge: async () => (await cleanUp()).mergeCommand,
  quarantine: async () => (await cleanUp()).quarantineCommand,
  checkout: async () => (await checkOuts()).checkOutCommand,
  checkin: async () => (await checkOuts()).checkInCommand,
  'undo-checkout': async () => (await checkOuts()).undoCheckOutCommand,
  checkouts: async () => (await checkOuts()).checkOutsCommand,
  history: async () => (await history()).historyCommand,
  since: async () => (await history()).sinceCommand,
  includes: async () => (await import('./dependencies/includes.ts')).includesCommand,
  packages: async () => (await import('./plugins/packages.ts')).packagesCommand,
  'lacking-plugins': async () =>
    (await import('./plugins/lacking-plugins.ts')).lackingPluginsCommand,
  'next-name': async () => (await import('./next-name.ts')).nextNameCommand,
  store: async () => (await import('./store/store.ts')).storeCommand,
  query: async () => (await import('./query.ts')).queryCommand,
  'self-test': async () => (await import('./self-test/command.ts')).selfTestCommand,
};
