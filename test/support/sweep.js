/** How many cases to try: few in `npm test`, and many when `npm run conformance` runs the same file. */
export const sweep = (quick, thorough) => (process.env.PATCHLOOM_THOROUGH ? thorough : quick);
