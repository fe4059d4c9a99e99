<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.p3mexplorer.P3MExplorer</id>
  <name>P3M Explorer</name>
  <summary>See how accurate a particle-mesh Ewald calculation is, and why</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      P3M Explorer plots the force error of P3M and smooth PME as you drag the mesh, the order and the cutoff,
      and measures it against an exact Ewald sum on your own snapshot.
    </p>
    <ul>
      <li>Tune to a target, and copy the settings for LAMMPS, ESPResSo, GROMACS or OpenMM</li>
      <li>Teach Ewald methods with lessons that are computed live</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.p3mexplorer.P3MExplorer.desktop</launchable>
  <provides>
    <binary>p3m-explorer</binary>
    <binary>p3mx</binary>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.1.0" date="2026-12-20"/>
    <release version="1.0.0" date="2026-12-18"/>
  </releases>
</component>
