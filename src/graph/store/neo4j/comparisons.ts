import type { Predicate } from '../../query/where.ts';
import { globPattern, globPrefix } from './glob.ts';
import { valueOf, type Row } from './patterns.ts';
import type { Statement } from './statement.ts';
import { toCypher } from './values.ts';

/** A condition on one field. Values only ever become parameters. */
export function comparison(
  statement: Statement,
  predicate: Extract<Predicate, { field: string }>,
  row: Row,
  subject = valueOf(row, predicate.field),
): string {
  const field = row.kind.fields[predicate.field];
  switch (predicate.op) {
    case 'null':
      return `${subject} IS NULL`;
    case 'in':
      return `${subject} IN ${statement.bindList(predicate.values.map((value) => toCypher(field, value)))}`;
    case 'glob': {
      const glob = String(predicate.value);
      const matches = `${subject} =~ ${statement.bind(globPattern(glob))}`;
      const prefix = globPrefix(glob);
      return prefix ? `(${subject} STARTS WITH ${statement.bind(prefix)} AND ${matches})` : matches;
    }
    default:
      return `${subject} ${operators[predicate.op]} ${statement.bind(toCypher(field, predicate.value))}`;
  }
}

const operators = {
  eq: '=',
  gt: '>',
  gte: '>=',
  lt: '<',
  lte: '<=',
  prefix: 'STARTS WITH',
  suffix: 'ENDS WITH',
  contains: 'CONTAINS',
};
