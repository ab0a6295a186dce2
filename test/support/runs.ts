/** How many random cases a test draws. SIDEWALL_THOROUGH=1 draws the larger number. */
export const runs = (usual, thorough) => (process.env.SIDEWALL_THOROUGH ? thorough : usual);
