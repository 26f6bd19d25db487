/** Marks an answer as a plan. Other stores ignore the parameter `explain`, and send the query's own answer. */
export const EXPLAIN_HEADER = 'Trimaran-Explain';
