/** Prints the result of each case as JSON, or the kind of its error. */
export async function report(cases) {
  const results = {};
  for (const [name, run] of Object.entries(cases)) {
    try {
      results[name] = await run();
    } catch (error) {
      results[name] = `threw ${error.name}`;
    }
  }
  console.log(JSON.stringify(results));
}
