import { runTask } from "./prepare.js";

runTask(process.argv[2]);
