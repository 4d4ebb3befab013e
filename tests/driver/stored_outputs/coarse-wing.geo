// The example wing, meshed quickly.
coarseness = 6;
Include "../../../parameter_files/wing.geo";
Mesh.LcIntegrationPrecision = 1e-3;
