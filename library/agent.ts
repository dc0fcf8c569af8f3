/** What spyWorkers puts in front of a worker's script. The build hands its text to the library as a string. */
import { startAgent } from '../injected/workers/agent.ts';

startAgent();
