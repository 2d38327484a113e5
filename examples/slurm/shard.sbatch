#!/bin/sh
#SBATCH --job-name=fieldproof
#SBATCH --cpus-per-task=1
#SBATCH --time=00:30:00
# One task of a job array, numbered from 1: sbatch --array=1-N shard.sbatch FOLDER fieldproof verify
set -u
out=$1/shard-$SLURM_ARRAY_TASK_ID shard=$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT
shift
mkdir -p "$(dirname "$out")"
rm -f "$out.finished"
"$@" --shard "$shard" --keep-finished --jobs "${SLURM_CPUS_PER_TASK:-1}" --out "$out" 2>&1 | tee "$out.printed"
# A shard with a failed check exits with 1, but so may a program that cannot start. Only fieldproof's own word counts.
grep -q "finished: shard $shard" "$out.printed" && mv "$out.printed" "$out.finished"
