/** Something that the operator must put right. Its message is one sentence, shown without a stack trace. */
export class SetupError extends Error {}

/** Node reports a refused connection to a name with several addresses as an error with no message of its own. */
export function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  return (error instanceof Error ? error.message : String(error)).replace(/\.$/, '');
}

/** A URL fit to show: without its password or its parameters. */
export function displayUrl(url: string): string {
  return url.replace(/\/\/.*@/, '//').replace(/\?.*/, '');
}
