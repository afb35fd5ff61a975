# For Snakemake 8 and later, with snakemake-executor-plugin-slurm. It has not been run.
executor: slurm
# The executor always gives sbatch a partition and an account, which overrule sbatch's own variables.
# Without these two resources it guesses them.
default-resources:
  slurm_partition: __import__('os').environ.get('SBATCH_PARTITION', '')
  slurm_account: __import__('os').environ.get('SBATCH_ACCOUNT', '')
jobs: 100
latency-wait: 60
rerun-incomplete: true
keep-going: true
