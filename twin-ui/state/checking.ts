import { fileWorker } from "./file-worker.ts";
import { bundleOf, useProject } from "./project.ts";

const CHECK_MILLISECONDS = 400;

let pendingCheck: ReturnType<typeof setTimeout> | undefined;

/** Checks the files once the typing has paused. */
export function checkSoon(): void {
  clearTimeout(pendingCheck);
  pendingCheck = setTimeout(async () => {
    const { project } = useProject.getState();
    const findings = project && (await fileWorker().check(bundleOf(project)));
    if (findings && project === useProject.getState().project) useProject.setState({ findings });
  }, CHECK_MILLISECONDS);
}
