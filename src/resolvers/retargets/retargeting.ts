/** Loaded at the first change, so that no question pays for it. */
export const retargeting = () => import('../../retarget/index.ts');
