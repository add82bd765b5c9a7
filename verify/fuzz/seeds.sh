#!/bin/sh
# Usage: seeds.sh SYMFD DATA FOLDER. Gives each fuzzer some valid inputs to start from.
set -eu
symfd=$1 data=$2 folder=$3
mkdir -p "$folder/text.corpus" "$folder/npy.corpus" "$folder/name.corpus"

cp -f "$data"/*.csv "$folder/text.corpus"
printf '\377\376x\0;\0u\0\r\0\n\0000\0;\0\22"1\0,\0005\0\r\0\n\0' >"$folder/text.corpus/utf16"
printf '"0","1.0D-3",\n"1","1.5-100",\n"2","#N/A",\n' >"$folder/text.corpus/quoted"
for points in 4 3,4 3,3,3; do
    for file in "$points.txt" "$points.csv" seed.npy; do
        "$symfd" solve --profile step --domain 0:1 --points $points --time 0 --quiet \
            --output "$folder/text.corpus/$file"
    done
    tail -c +7 "$folder/text.corpus/seed.npy" >"$folder/npy.corpus/$points"
done
rm "$folder/text.corpus/seed.npy"
count=0
for name in $("$symfd" schemes | awk '!/^#/ { print $1 }') fr:a2 y6:a2c+t6:d2; do
    count=$((count + 1))
    printf %s "$name" >"$folder/name.corpus/$count"
done
