/** The seed that the numbers below belong to. A change to the generator outdates them. */
export const LISTED_SEED = 1;

/** The first 10,000 cases of that seed in which solvkit follows a libsolv later than 0.7.23, by what changed. */
export const NEWER_CASES: Readonly<Record<string, readonly number[]>> = {
  "0.7.25 narrows a choice to installed packages and their updates": [
    680, 997, 1567, 1575, 2640, 2839, 3072, 4067, 4423, 5764, 6171, 6281, 6586, 6857, 6861, 6963, 7225, 7249, 7502,
    8025, 8622, 8978, 9545,
  ],
  "0.7.25 does not trade an installed package for a recommended one": [9591],
  "0.7.29 puts a replacement off until the other installed packages are kept": [
    285, 1054, 1181, 1595, 1852, 2079, 2114, 2518, 2731, 2966, 3948, 3993, 4068, 4182, 4431, 5033, 6058, 6354, 6768,
    7036, 7064, 7416, 8538, 8773,
  ],
  "0.7.29 processes an update rule after a side-by-side update": [3304, 5986, 7606, 9010],
};
