/** In the order of 3ds Max's numbers for them. */
export const ACCESS_TYPES = [
  'NO_ACCESS',
  'ONLY_EDIT_IN_PLACE',
  'ONLY_ADD_NEW_OBJECTS',
  'ANYTHING_UNLOCKED',
] as const;
export const LOCKS = ['MATERIALS', 'MODIFIERS', 'TRANSFORMS', 'OBJECTS'] as const;
export const PROXY_TYPES = ['NONE', 'ALTERNATE'] as const;
