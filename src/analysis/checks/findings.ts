import { compareNames, fold } from '../../text/fold.ts';
import { SEVERITIES, type Fault, type Rule, type Severity } from './rule.ts';
import { rules } from './rules/index.ts';

export interface Finding {
  code: string;
  severity: Severity;
  /** The file that has the fault. */
  file: string;
  subject: string;
  message: string;
  fix: string;
  line: number | null;
  objects: readonly string[];
  /** The checked scenes that it affects. */
  scenes: string[];
  /** From the nearest of those down to `file`. */
  chain: string[];
}

/** Gathers faults, each once however many scenes it affects. */
export class Findings {
  readonly #byKey = new Map<string, Finding>();

  add({ code, severity, fix }: Rule, file: string, fault: Fault, chain: string[]): void {
    const { subject, message, line = null, objects = [] } = fault;
    const key = [code, file, fold(subject)].join('\0');
    const scenes = chain.slice(0, 1);
    const fresh = { code, severity, fix, file, subject, message, line, objects, scenes, chain };
    const old = this.#byKey.get(key);
    if (!old) return void this.#byKey.set(key, fresh);
    if (old.scenes.at(-1) !== chain[0]) old.scenes.push(...scenes);
    else old.objects = [...new Set([...old.objects, ...objects])];
    // Scenes are checked side by side, and the result must not depend on which ends first.
    const order =
      chain.length - old.chain.length || compareNames(chain[0] ?? '', old.chain[0] ?? '');
    if (order < 0) this.#byKey.set(key, { ...fresh, scenes: old.scenes });
  }

  /** Gravest first, then by rule and file. */
  sorted(): Finding[] {
    const all = [...this.#byKey.values()];
    for (const { scenes } of all) scenes.sort(compareNames);
    const rank = ({ severity, code }: Finding) =>
      SEVERITIES.indexOf(severity) * rules.length + rules.findIndex((rule) => rule.code === code);
    return all.sort(
      (a, b) =>
        rank(a) - rank(b) || compareNames(a.file, b.file) || compareNames(a.subject, b.subject),
    );
  }
}
