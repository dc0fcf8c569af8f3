export * from '../../analysis/summary.ts';
