/** Where there are process groups, each worker leads one, so that what a workload has started ends with it. */
export const HAS_GROUPS = process.platform !== 'win32';

export function killGroup(pid: number): void {
  try {
    process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}
