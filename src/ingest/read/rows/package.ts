import type { PackageFacts } from '../../../formats/package/facts.ts';
import { storedNameKey } from '../../../graph/model/file-rows.ts';
import { partId } from '../../../graph/model/ids.ts';
import {
  Package,
  PackageComponent,
  type PackageComponentRow,
  type PackageRow,
} from '../../../graph/model/packages.ts';
import { blankRow } from '../../../graph/query/kind.ts';
import { readingOf, type Reading, type ReadTask } from '../reading.ts';

const INVALID = { ...blankRow(Package), valid: false, meetsOldRules: false, meetsNewRules: false };

export function packageReading(task: ReadTask, facts: PackageFacts): Reading {
  const identity = { id: partId(task.id, 'pkg', 0), fileId: task.id, path: task.path };
  const row: PackageRow = { ...(facts.description ?? INVALID), ...identity };
  const components = facts.components.map((component, position): PackageComponentRow => ({
    ...component,
    id: partId(task.id, 'mod', position),
    fileId: task.id,
    position,
    nameKey: storedNameKey(component.moduleName),
    found: false,
    many: false,
    note: null,
    targetIds: [],
  }));
  return readingOf({
    problems: facts.problems,
    rows: { [Package.name]: [row], [PackageComponent.name]: components },
  });
}
