import { int } from 'neo4j-driver';
import type { Parameters } from './connection.ts';

export interface Cypher {
  text: string;
  parameters: Parameters;
}

/** Hands out the names of one statement's parameters and variables. */
export class Statement {
  readonly parameters: Parameters = {};
  #names = 0;

  bind(value: unknown): string {
    const name = this.variable('p');
    this.parameters[name] = value;
    return `$${name}`;
  }

  /** Wrapped, since Neo4j plans a statement anew for each order of magnitude of a list's length. */
  bindList(values: readonly unknown[]): string {
    return `${this.bind([values])}[0]`;
  }

  variable(prefix: string): string {
    return `${prefix}${this.#names++}`;
  }

  /** A SKIP or LIMIT clause, or nothing. */
  paging(clause: 'SKIP' | 'LIMIT', count: number | undefined): string {
    return count === undefined ? '' : `${clause} ${this.bind(int(count))}`;
  }

  with(text: string): Cypher {
    return { text, parameters: this.parameters };
  }
}
