export {
  differentialUsage,
  type UsageAnalysis,
  type UsageOptions,
  type UsageResult,
} from './usage.js';
