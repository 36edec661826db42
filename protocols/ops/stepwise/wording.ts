/** The words that both partitions use in their disclosures. */

export const inBoth = (sample: string): string => `in the table and in sample ${sample}`;

export const describeCellCounts = (sample: string): string =>
  `the positive and negative rows in each cell of every set of columns that is tried, ${inBoth(sample)}, however few`;
