import { messageOf } from '../../../errors.ts';
import { quantity } from '../../../text/quantity.ts';
import type { Comparison } from './compare.ts';

/** Who gave the expected value, and who the actual one. */
const SIDES = {
  reading: ['3ds Max', 'scenetrace'],
  retargeting: ['3ds Max, in the original', '3ds Max, in our retargeted copy'],
} as const;

type Part = keyof typeof SIDES;
type Disagreement = Comparison['differences'][number] & { part: Part; scene: string };

export class CaseResult {
  readonly name: string;
  compared = 0;
  readonly disagreements: Disagreement[] = [];
  /** What could not be built, read or done, and so was not compared. */
  readonly failures: string[];

  constructor(name: string, failures: readonly string[]) {
    this.name = name;
    this.failures = [...failures];
  }

  get outcome() {
    if (this.disagreements.length > 0) return 'DISAGREES';
    return this.failures.length > 0 ? 'INCOMPLETE' : 'AGREES';
  }

  add(part: Part, scene: string, { compared, differences, unread }: Comparison): void {
    this.compared += compared;
    this.disagreements.push(...differences.map((each) => ({ part, scene, ...each })));
    for (const { fact, cause } of unread)
      this.failures.push(`${placeOf(scene, fact)} could not be read in 3ds Max: ${cause}`);
  }

  /** An error in one case ends no other. */
  async attempt(part: Part, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.failures.push(`scenetrace failed in ${part}: ${messageOf(error)}`);
    }
  }

  toJSON() {
    const { name, outcome, compared, disagreements, failures } = this;
    return { name, outcome, compared, disagreements, failures };
  }
}

const placeOf = (scene: string, fact: string) => (fact ? `${scene}: ${fact}` : scene);

export function resultLines(cases: readonly CaseResult[]): string[] {
  const count = (outcome: CaseResult['outcome']) =>
    cases.filter((each) => each.outcome === outcome).length;
  const compared = cases.reduce((sum, each) => sum + each.compared, 0);
  return [
    ...cases.flatMap(({ name, outcome, disagreements, failures }) => [
      `${outcome.toLowerCase().padEnd(11)}${name}`,
      ...disagreements.flatMap(({ part, scene, fact, expected, actual }) => [
        `  ${placeOf(scene, fact)}`,
        `    ${SIDES[part][0]}: ${JSON.stringify(expected)}`,
        `    ${SIDES[part][1]}: ${JSON.stringify(actual)}`,
      ]),
      ...failures.map((failure) => `  ! ${failure}`),
    ]),
    '',
    `${quantity(cases.length, 'case')}, ${quantity(compared, 'value')} compared: ` +
      `${count('AGREES')} in agreement, ${count('DISAGREES')} in disagreement, ${count('INCOMPLETE')} incomplete.`,
  ];
}
