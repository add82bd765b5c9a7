#!/bin/sh
# Usage: seeds.sh SYMFD DATA FOLDER. Gives each fuzzer some valid inputs to start from.
set -eu
symfd=$1 data=$2 folder=$3
mkdir -p "$folder/text.corpus" "$folder/npy.corpus" "$folder/series.corpus" "$folder/name.corpus"

cp -f "$data"/*.csv "$folder/text.corpus"
printf '\377\376x\0;\0u\0\r\0\n\0000\0;\0\22"1\0,\0005\0\r\0\n\0' >"$folder/text.corpus/utf16"
printf '"0","1.0D-3",\n"1","1.5-100",\n"2","#N/A",\n' >"$folder/text.corpus/quoted"
count=0
for text in ',x,u\n0,0.0,1.5\n1,0.5,2.0\n2,1.0,4.0' '"V1" "V2" "V3"\n"a" 1 2 3\n"b" 4 5 6\n"c" 7 8 9' \
    '0\t1\t2\n1.0\t2.0\t3.5\n\t\t\n4.0\t5.5\t6.0\n7.0\t8.0\t9.0' ';0;1;2\n0;1,250;2;3\n1;4;5;6\n2;7;8;9' \
    'site,u,x (m),remark\n-,K,m,\nA,1,0,dry\nB,2,1,\nC,4,3,wet' '0 1 3 7\n2 4 8 9' \
    'NODATA_value -99\n1\n2\n-99' '# name: x\n# type: matrix\n1\n2\n3\n# name: u\n4' \
    'u,4,5,7\nx,0,1,2' '\tx\tu\n0\t0\t\n1\t2\t' '% Grid\n0 1 2\n0 1 2\n% Data\n1 2 3\n4 5 6' \
    '1 2 3\n4\n5 6 7\n8\n9 8 7\n6' '"a",1\n"x","u","6"" b"\n"m","K",""\n0,1,2\n1,2,3\n2,4,5' \
    't,x,u\n0,0,1\n0,1,2\n0,2,3\n1,0,4\n1,1,5\n1,2,6'; do
    count=$((count + 1))
    printf '%b\n' "$text" >"$folder/text.corpus/table$count"
done
for text in '\n0 1\n1 NaN\n1 2\n3 #N/A\n4 5' '\nNODATA -99\nx;u\n0,5;1\n1;-99\n2;3,125' \
    '\nx,u\n2026-03-01 00:00,4\n2026-03-01T06:00:01.5,\n2026-03-02,5' \
    '\nx u\n2026-03-01 00:00 +01:00 4\n2026-03-01 06:00 -02:30 5' \
    '%m/%d/%y %r\n06/27/16 11:30:00 AM,13.5\n06/27/16 12:00:00 PM,14.5' \
    '%a %e %b %Y %R%z\nSun 1 Mar 2026 06:00Z\t1\nMon 2 March 2026 06:00+01\t2' \
    '%Y %j\n2024 366,1\n2025 1,2' '%s.%f\n17.5 1\n18.25 2'; do
    count=$((count + 1))
    printf '%b\n' "$text" >"$folder/series.corpus/$count"
done
for shape in 2,3 3,2; do
    printf '\1\0\63\0{"descr":"|u1","fortran_order":False,"shape":(%s)}\0\1\2\3\4\7' $shape \
        >"$folder/npy.corpus/table$shape"
done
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
