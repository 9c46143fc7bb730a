import { SceneDetails } from '../../../graph/model/contents/details.ts';
import { UsesXRef, XRefItem } from '../../../graph/model/contents/objects.ts';
import { baseName } from '../../../paths/local-path.ts';
import { hasObjectNamed, objectsWith } from '../faults.ts';
import { rowsOf } from '../load/facts.ts';
import type { Rule } from '../rule.ts';

export const brokenXRefItem: Rule = {
  code: 'BROKEN_XREF_ITEM',
  severity: 'ERROR',
  fix: 'Give the object in the source file its old name, or pick it again in the XRef Objects dialog.',
  check({ facts, uses }, loaded) {
    const paths = new Map(uses.map(({ referenceId, targets }) => [referenceId, targets[0].path]));
    return rowsOf(facts, XRefItem).flatMap(({ id, kind, referenceId, sourceName }) => {
      const source = loaded.get(paths.get(referenceId) ?? '');
      // A source that is missing, or could not be opened, is another rule's finding.
      if (!source || source.facts.placeholder || hasObjectNamed(source.facts, sourceName))
        return [];
      const [details] = rowsOf(source.facts, SceneDetails);
      if (!details && source.problems.length > 0) return [];
      const lacks = details?.allObjectsRead
        ? 'has no object of that name'
        : 'is not known to have it';
      return {
        subject: `${sourceName} in ${baseName(source.path)}`,
        message: `An XRef ${kind.toLowerCase()} takes "${sourceName}" from ${source.path}, which ${lacks}.`,
        objects: objectsWith(facts, UsesXRef, id),
      };
    });
  },
};
