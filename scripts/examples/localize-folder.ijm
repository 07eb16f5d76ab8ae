// Localizes every TIFF of a folder, and prints the number and mean depth of its spots.
// The folder holds the microscope as scope.setup. Run this in Fiji's script editor, or as
//   fiji --headless -batch localize-folder.ijm /data/day1

folder = getArgument();
if (folder == "")
    folder = getDirectory("Choose a folder of stacks");
if (!endsWith(folder, "/") && !endsWith(folder, File.separator))
    folder += "/";

setBatchMode(true);
names = getFileList(folder);
for (i = 0; i < names.length; i++) {
    if (endsWith(toLowerCase(names[i]), ".tif")) {
        stack = folder + names[i];
        // Brackets keep a path with spaces in one piece.
        run("OffGrid Localize...", "input=[" + stack + "] setup=[" + folder + "scope.setup]"
            + " output=[" + folder + File.getNameWithoutExtension(stack) + ".csv]");
        line = names[i] + ": " + nResults + " spots";
        if (nResults > 0 && indexOf(Table.headings, "z [nm]") >= 0) {
            sum = 0;
            for (row = 0; row < nResults; row++)
                sum += getResult("z [nm]", row);
            line += ", mean depth " + d2s(sum / nResults, 1) + " nm";
        }
        print(line);
    }
}
