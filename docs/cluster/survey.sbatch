#!/bin/sh
#SBATCH --job-name=survey
#SBATCH --requeue
# sbatch --array=0-99 survey.sbatch START STOP 100 DIR
#
# The number of parts is an argument, since an array may hold only some of them.
# FIRST_PART is added to the array's indices, which Slurm by default keeps to 1000.
part=$((${SLURM_ARRAY_TASK_ID:?submit this with --array} + ${FIRST_PART:-0}))
exec oddprimes survey "$1" "$2" --shard "$part/$3" --dir "$4" \
    --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
