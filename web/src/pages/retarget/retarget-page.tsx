import { adjust, go, href, useAddress } from '../../address.ts';
import { useAction } from '../../api/use-action.ts';
import { useUser } from '../../api/user.ts';
import { Card, Page } from '../../ui/page.tsx';
import { Failure } from '../../ui/states.tsx';
import { WriteNotice } from '../../ui/write-notice.tsx';
import { RuleFields } from './rule-fields.tsx';
import { plan, RULES, type Rule, type Values } from './rules.ts';

export function RetargetPage() {
  const given = useAddress().parameters;
  // One path can be set only by coming from its reference.
  const rules = (Object.keys(RULES) as Rule[]).filter(
    (name) => name !== 'setPath' || given.reference,
  );
  const rule = rules.find((name) => name === given.rule) ?? 'replacePrefix';
  const user = useUser().name;
  const { busy, error, run } = useAction();

  async function preview(form: FormData) {
    const values: Values = Object.fromEntries(
      [...form].map(([name, value]) => [name, String(value).trim()]),
    );
    // So that going back from the diff finds the form as it was.
    adjust({ force: null, ...values });
    go(href('/plan', { id: await plan(rule, { ...values, reference: given.reference }, user) }));
  }

  return (
    <Page
      title="Retarget"
      lead="Choose a rule and read the diff. Nothing changes until you apply it."
    >
      <div className="stack">
        <WriteNotice still="You can still preview a plan." />
        <div className="rule-form">
          <fieldset className="card rules" aria-label="Rule">
            {rules.map((name) => (
              <label key={name}>
                <input
                  type="radio"
                  name="rule"
                  checked={name === rule}
                  onChange={() => adjust({ rule: name, from: null, to: null, reference: null })}
                />
                {RULES[name][0]}
              </label>
            ))}
          </fieldset>
          <Card title={RULES[rule][0]} lead={RULES[rule][1]}>
            <form
              key={rule}
              className="stack padded"
              onSubmit={(event) => {
                event.preventDefault();
                void run(() => preview(new FormData(event.currentTarget)));
              }}
            >
              <RuleFields rule={rule} given={given} />
              {error && <Failure error={error} title="No plan could be made" />}
              <footer>
                <button className="primary" disabled={busy}>
                  {busy ? 'Planning…' : 'Preview changes'}
                </button>
              </footer>
            </form>
          </Card>
        </div>
      </div>
    </Page>
  );
}
