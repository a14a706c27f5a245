#!/usr/bin/env bash
# One shard of a campaign for each task of a Slurm job array, numbered without gaps from 0 or from 1.
#
#   sbatch --array=1-8 examples/campaign.sbatch results verify --cases 1e8
#   teamcheck merge results
#
# To run only some tasks again, give the number of shards: SHARDS=8 sbatch --array=3,5 ...
#SBATCH --job-name=teamcheck
#SBATCH --cpus-per-task=1
#SBATCH --mem=500M
#SBATCH --requeue
set -euo pipefail

results=${1:?the first argument is the folder for the results}
shift
exec teamcheck "$@" \
    --shard "${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array}/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --out "$results/shard-$SLURM_ARRAY_TASK_ID"
