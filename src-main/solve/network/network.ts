// A cost function network: a sum of costs, each of which depends on a few of many discrete variables.

export interface Factor {
  scope: readonly number[];
  /** Never negative, and Infinity for what is forbidden. It reads only the values of its scope. */
  cost: (values: Int32Array) => number;
}

export interface Network {
  /** How many values each variable has. */
  sizes: readonly number[];
  factors: readonly Factor[];
}

/** Some variables of a network and the factors that count. The other variables keep the values that they have. */
export interface Subnetwork extends Network {
  free: readonly number[];
}

export const costOf = (factors: readonly Factor[], values: Int32Array): number =>
  factors.reduce((total, { cost }) => total + cost(values), 0);
