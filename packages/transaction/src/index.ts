export type { ClassifyOptions, TransactionClass } from "./classify.js";
export type { Operation, OperationAction } from "./operations.js";
export type { CycleSeverity, EdgeReason, OrderCycle, OrderEdge, OrderGraph } from "./order/order-graph.js";
export type { StepType, StepTypeOptions } from "./step-type.js";
export { Transaction, type TransactionInit } from "./transaction.js";
