import { DependsOn, File } from '../../model/files.ts';
import type { Traversal } from '../../traversal/rules.ts';
import { checkedField } from '../../query/where.ts';
import { byId, nodePattern, quoted } from './patterns.ts';

/**
 * The search of `searchFrom` in Cypher: from `ids` to each reached `file` with its `depth`, ending
 * in a WITH. `several` says that `ids` may hold more than one, which costs an aggregation.
 */
export function expansion(traversal: Traversal, several: boolean): string {
  return `MATCH ${nodePattern('start', File.name)} ${byId('start', File.name)} WHERE start.id IN ids
    ${several ? 'WITH start, CASE size(ids) WHEN 1 THEN start END AS lone' : ''}
    ${(traversal.direction === 'dependents' ? dependents : dependencies)(traversal, several)}`;
}

// Neo4j visits each node once, breadth first, only if nothing but `min(length(chain))` is asked of
// a chain. Any other use of it makes these enumerate every path.

const EDGE = quoted(DependsOn.name);

/** Going up, the chain's first edge is the last one taken. */
function dependents({ top, rest, maxDepth }: Traversal, several: boolean): string {
  return `CALL (start) {
      MATCH chain = (start)<-[:${EDGE}*0..${bound(maxDepth, 1)}]-(below)
      WHERE all(edge IN relationships(chain) WHERE ${flag(rest)})
      RETURN below, min(length(chain)) AS steps
    }
    ${several ? 'WITH lone, below, min(steps) AS steps' : ''}
    MATCH (below)<-[edge:${EDGE}]-(file) WHERE ${flag(top)} AND ${notLoneStart(several)}
    WITH file, min(steps) + 1 AS depth`;
}

/** Going down, the first edges are those that leave the start. */
function dependencies({ top, rest, maxDepth }: Traversal, several: boolean): string {
  return `CALL (start) {
      MATCH chain = (start)-[:${EDGE}*1..${bound(maxDepth, 0)}]->(file)
      WHERE all(edge IN relationships(chain)
        WHERE ${flag(rest)} OR (startNode(edge) = start AND ${flag(top)}))
      RETURN file, min(length(chain)) AS steps
    }
    WITH file, steps WHERE ${notLoneStart(several)}
    WITH file, ${several ? 'min(steps)' : 'steps'} AS depth`;
}

function notLoneStart(several: boolean): string {
  return several ? '(lone IS NULL OR file <> lone)' : 'file <> start';
}

function flag(name: string | null): string {
  return name === null ? 'true' : `edge.${quoted(checkedField(DependsOn, name))} = true`;
}

/** Cypher takes no parameter for a length, so this one number is written into the text. */
export function bound(maxDepth: number | null, less: number): string {
  return maxDepth === null || maxDepth >= 2 ** 31 - 1 ? '' : String(Math.floor(maxDepth) - less);
}
