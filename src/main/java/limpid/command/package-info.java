/** One SciJava command for each job. Their {@code @Parameter} fields are their options. */
package limpid.command;
