// A process of its own, which ends the workers if the command is killed. A busy worker could not notice that.
import { killGroup } from './groups.js';

let running: number[] = [];
process.on('message', (pids: number[]) => (running = pids));
process.on('disconnect', () => running.forEach(killGroup));
