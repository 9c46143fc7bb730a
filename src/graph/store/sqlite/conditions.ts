import { isPacked } from '../../model/contents/pack/layout.ts';
import type { Kind } from '../../query/kind.ts';
import type { Predicate, Related, Scalar } from '../../query/where.ts';
import { quoted, toSql, type SqlValue } from './tables.ts';

/** The values that a field has in the packed rows that match, which SQL cannot look into. */
type PackedValues = (kind: Kind<unknown>, field: string, where: Predicate) => Scalar[];

/** Compiles filters to SQL. Values only ever become parameters. */
export class Conditions {
  readonly parameters: Record<string, SqlValue> = {};
  readonly #packedValues: PackedValues;
  #names = 0;

  constructor(packedValues: PackedValues) {
    this.#packedValues = packedValues;
  }

  bind(value: Scalar | SqlValue): string {
    const name = `p${this.#names++}`;
    this.parameters[name] = toSql(value);
    return `@${name}`;
  }

  /** `keyed` says that the row is already picked by an index, so a join is best tried row by row. */
  sql(predicate: Predicate, alias: string, keyed = false): string {
    switch (predicate.op) {
      case 'and':
      case 'or': {
        if (predicate.parts.length === 0) return predicate.op === 'and' ? '1' : '0';
        const parts = predicate.parts.map((part) => this.sql(part, alias, keyed));
        return joined(parts, predicate.op.toUpperCase());
      }
      case 'not':
        if (predicate.part.op === 'null') {
          return `${alias}.${quoted(predicate.part.field)} IS NOT NULL`;
        }
        return `((${this.sql(predicate.part, alias, true)}) IS NOT TRUE)`;
      case 'has':
        return this.#related(predicate.related, alias, keyed);
      default:
        return this.#comparison(predicate, `${alias}.${quoted(predicate.field)}`);
    }
  }

  #related({ kind, field, on, where }: Related, alias: string, keyed: boolean): string {
    if (isPacked(kind)) {
      const values = this.#packedValues(kind, field, where);
      return this.sql({ op: 'in', field: on, values }, alias);
    }
    const other = `r${this.#names++}`;
    const from = `FROM ${quoted(kind.name)} ${other}`;
    const [ours, theirs] = [`${alias}.${quoted(on)}`, `${other}.${quoted(field)}`];
    if (!keyed && isSelective(where)) {
      return `${ours} IN (SELECT ${theirs} ${from} WHERE ${this.sql(where, other)})`;
    }
    return `EXISTS (SELECT 1 ${from} WHERE ${theirs} = ${ours} AND ${this.sql(where, other, true)})`;
  }

  #comparison(predicate: Extract<Predicate, { field: string }>, column: string): string {
    if (predicate.op === 'null') return `${column} IS NULL`;
    if (predicate.op === 'in') {
      return `${column} IN (SELECT value FROM json_each(${this.bind(JSON.stringify(predicate.values.map(toSql)))}))`;
    }
    const { op, value } = predicate;
    const literal = (special: RegExp) => String(value).replace(special, '[$&]');
    switch (op) {
      case 'prefix':
        // A range, so that an index serves it. No UTF-8 text holds the byte FF.
        return `(${column} >= ${this.bind(value)} AND ${column} < (${this.bind(value)} || x'ff'))`;
      case 'suffix':
        return `${column} GLOB ${this.bind(`*${literal(/[*?[]/g)}`)}`;
      case 'contains':
        return `instr(${column}, ${this.bind(value)}) > 0`;
      case 'glob':
        return `${column} GLOB ${this.bind(literal(/\[/g))}`;
      default:
        return `${column} ${operators[op]} ${this.bind(value)}`;
    }
  }
}

const operators = { eq: '=', gt: '>', gte: '>=', lt: '<', lte: '<=' };

/** SQLite allows an expression 1,000 levels, and a plain chain has one for each part. */
function joined(parts: readonly string[], operator: string): string {
  if (parts.length <= 16) return `(${parts.join(` ${operator} `)})`;
  const halves = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
  return joined(
    halves.map((half) => joined(half, operator)),
    operator,
  );
}

/** Whether it names particular rows, so that the join is best driven from them. */
function isSelective(predicate: Predicate): boolean {
  switch (predicate.op) {
    case 'and':
      return predicate.parts.some(isSelective);
    case 'or':
      return predicate.parts.every(isSelective);
    case 'has':
      return isSelective(predicate.related.where);
    case 'eq':
      return typeof predicate.value === 'string';
    default:
      return predicate.op === 'in';
  }
}
