#!/bin/sh
#SBATCH --job-name=survey
#SBATCH --requeue
# sbatch --array=0-99 survey.sbatch START STOP 100 DIR
#
# The number of parts is an argument, since a second run's array holds only the missing ones.
exec oddprimes survey "$1" "$2" --shard "$SLURM_ARRAY_TASK_ID/$3" --dir "$4" \
    --threads "${SLURM_CPUS_PER_TASK:-1}"
