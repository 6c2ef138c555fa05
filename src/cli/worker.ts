// A worker thread: batches of rows in, their results out.
import { parentPort, workerData } from 'node:worker_threads';
import { runJob } from './jobs';

parentPort?.on('message', (rows) => parentPort?.postMessage(runJob(workerData, rows)));
