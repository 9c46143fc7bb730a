import { useState } from 'react';
import { CheckInFileDocument, CheckOutFileDocument, UndoCheckOutDocument } from 'scenetrace/client';
import { client } from '../../api/client.ts';
import { useLibrary } from '../../api/library.ts';
import { rememberUser, useUser } from '../../api/user.ts';
import { nameOf } from '../../format.ts';
import { Field } from '../../ui/controls.tsx';
import { Confirm } from '../../ui/dialog.tsx';

const STEPS = {
  out: [
    'Check out',
    'Others will see that you have it, and their retargets will refuse it. Nothing on disk is locked.',
  ],
  in: ['Check in', 'Your comment goes into its history, and the file is indexed again.'],
  undo: ['Undo check-out', 'The file on disk stays as it is.'],
  break: [
    'Break check-out',
    'Its holder may still be working on it. The history records both names.',
  ],
} as const;

type Step = keyof typeof STEPS;

export function CheckOutButtons({ path, holder }: { path: string; holder?: string }) {
  const { caller } = useLibrary();
  const [step, setStep] = useState<Step | null>(null);
  const user = useUser();
  return (
    <>
      {stepsFor(user, holder).map((each) => (
        <button
          key={each}
          disabled={!caller.canWrite}
          title={caller.writeRefusal?.message}
          onClick={() => setStep(each)}
        >
          {STEPS[each][0]}…
        </button>
      ))}
      {step && (
        <Confirm
          title={`${STEPS[step][0]}: ${nameOf(path)}`}
          verb={STEPS[step][0]}
          onClose={() => setStep(null)}
          action={(form) => carryOut(step, path, form)}
        >
          <p>
            {STEPS[step][1]}{' '}
            {user.isFixed && (
              <>
                You act as <strong>{user.name}</strong>.
              </>
            )}
          </p>
          {!user.isFixed && (
            <Field label="Your name" name="user" defaultValue={user.name ?? ''} required />
          )}
          <Field label="Comment" name="comment" required={step === 'in'} />
        </Confirm>
      )}
    </>
  );
}

function stepsFor({ name, isFixed }: ReturnType<typeof useUser>, holder?: string): Step[] {
  if (holder === undefined) return ['out'];
  if (name?.toLowerCase() === holder.toLowerCase()) return ['in', 'undo'];
  // The holder may be at a browser that does not know their name yet.
  return isFixed ? ['break'] : ['in', 'break'];
}

function carryOut(step: Step, path: string, form: FormData) {
  const user = form.get('user')?.toString().trim();
  if (user) rememberUser(user);
  const variables = { path, comment: String(form.get('comment')), user };
  if (step === 'out') return client.request(CheckOutFileDocument, variables);
  if (step === 'in') return client.request(CheckInFileDocument, variables);
  return client.request(UndoCheckOutDocument, { ...variables, force: step === 'break' });
}
