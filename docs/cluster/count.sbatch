#!/bin/sh
#SBATCH --job-name=count
#SBATCH --requeue
# sbatch --mem=4G --array=0-99 count.sbatch X 100 DIR
#
# The number of parts is an argument, since an array may hold only some of them.
# FIRST_PART is added to the array's indices, which Slurm by default keeps to 1000.
part=$((${SLURM_ARRAY_TASK_ID:?submit this with --array} + ${FIRST_PART:-0}))
exec oddprimes count "$1" --shard "$part/$2" --dir "$3" \
    --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
