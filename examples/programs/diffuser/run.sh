# Meshes the present shape, and goes on with the flow that the folder holds.
set -e
export WM_PROJECT_DIR="${WM_PROJECT_DIR:-/usr/share/openfoam}"    # where Debian's package keeps its settings
earlier=$(ls -d [0-9]*)
blockMesh > blockMesh.log
simpleFoam
rm -r $earlier    # simpleFoam has written a later flow, and purges only those of its own run
