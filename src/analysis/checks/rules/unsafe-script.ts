import { findUnsafeCalls } from '../../../formats/script/unsafe-calls.ts';
import { HasScript, Script } from '../../../graph/model/contents/attributes.ts';
import { objectId } from '../../../graph/model/contents/keys.ts';
import { digest } from '../../../text/digest.ts';
import { objectNames } from '../faults.ts';
import { rowsOf, type Facts } from '../load/facts.ts';
import type { Fault, Rule } from '../rule.ts';

const COMMANDS_SHOWN = 5;
/** Many scenes may load one. */
const known = new WeakMap<Facts, Fault[]>();

export const unsafeScript: Rule = {
  code: 'UNSAFE_SCRIPT',
  severity: 'ERROR',
  fix: "Read the script before anyone opens the scene. Accept it if it is yours; if not, clean the scene with Autodesk's Scene Security Tools.",
  check({ facts }) {
    const faults = known.get(facts) ?? faultsIn(facts);
    known.set(facts, faults);
    return faults;
  },
};

function faultsIn(facts: Facts): Fault[] {
  const texts = new Map(rowsOf(facts, Script).map((row) => [row.id, row]));
  const scripts = rowsOf(facts, HasScript).flatMap((edge) => {
    const script = texts.get(edge.toId);
    return script ? { ...edge, ...script } : [];
  });
  // A persistent global is only a string until a script runs it, and an expression is no MAXScript.
  const globals = new Map(
    scripts
      .filter(({ kind }) => kind === 'GLOBAL')
      .map(({ name, text }) => [name?.toLowerCase() ?? '', text]),
  );
  return scripts.flatMap(({ kind, name, text, fromId, objectKeys }) => {
    const calls = kind === 'GLOBAL' || kind === 'EXPRESSION' ? [] : findUnsafeCalls(text, globals);
    if (!calls[0]) return [];
    const label = `${kind.toLowerCase().replace('_', ' ')}${name ? ` "${name}"` : ''}`;
    const all = [
      ...new Set(calls.map((call) => `${call.command} on line ${call.line} ${call.effect}`)),
    ];
    const more = all.length > COMMANDS_SHOWN ? `; and ${all.length - COMMANDS_SHOWN} more` : '';
    const named = [...globals].flatMap(([key, value]) =>
      text.toLowerCase().includes(key) ? value : [],
    );
    return {
      // A script that has changed must be looked at again.
      subject: `${label} ${digest([text, ...named].join('\n').replaceAll('\r', '')).slice(0, 16)}`,
      message: `In the ${label}: ${all.slice(0, COMMANDS_SHOWN).join('; ')}${more}. Scene malware does this, but it is no proof of any.`,
      line: calls[0].line,
      objects: objectNames(
        facts,
        (objectKeys ?? []).map((key) => objectId(fromId, Number(key))),
      ),
    };
  });
}
