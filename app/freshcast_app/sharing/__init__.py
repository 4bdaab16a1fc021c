"""Links out of the page, and the work that the browser keeps. static/app/40-share.js is the other half."""
