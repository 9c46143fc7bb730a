/** Follows a scene's file name. */
export const MANIFEST_SUFFIX = '.scenetrace.json';
