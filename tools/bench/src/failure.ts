/** Something that makes a measurement impossible or meaningless. It is shown without a stack trace. */
export class BenchFailure extends Error {
  override readonly name = "BenchFailure";
  readonly code = "BENCH_FAILED";
}
